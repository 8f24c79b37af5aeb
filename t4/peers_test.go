package t4_test

import (
	"bytes"
	"fmt"
	"image"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/image/ccitt"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/testimages"
)

// everyRun has every length of run up to its width, in both colours.
func everyRun(width int) *t4.Image {
	m := t4.NewImage(image.Rect(0, 0, width, width+1))
	for y := range width {
		copy(m.Row(y+1), m.Row(y))
		m.SetColorIndex(width-1-y, y+1, 1)
	}
	return m
}

func TestByteForByteAsNetpbm(t *testing.T) {
	for flag, o := range map[string]t4.Options{
		"-nofixedwidth": {}, "-reversebits": {BitOrder: t4.LSBFirst}, "-align8": {Align: t4.AlignEOL8}, "-align16": {Align: t4.AlignEOL16},
	} {
		for _, m := range []*t4.Image{testimages.Form(1), everyRun(2700), faxtest.Random(1, 5187, 50)} {
			theirs := faxtest.Run(t, faxtest.PBM(m), "pbmtog3", "-nofixedwidth", flag)
			require.True(t, bytes.Equal(theirs, faxtest.Stream(t, m, o)), "%s, %v", flag, m.Rect)
			faxtest.Same(t, m, decode(t, theirs, strict))
		}
	}
}

func TestXImageReadsOurStreams(t *testing.T) {
	for _, m := range []*t4.Image{testimages.Drawing(1), everyRun(2700), faxtest.Random(1, 153, 200)} {
		for _, o := range []t4.Options{{}, {Align: t4.AlignRows}, {Coding: t4.MMR}, {Coding: t4.MMR, Align: t4.AlignRows}} {
			o.BitOrder = t4.LSBFirst
			format := map[t4.Coding]ccitt.SubFormat{0: ccitt.Group3, t4.MMR: ccitt.Group4}[o.Coding]
			got := image.NewGray(m.Rect)
			err := ccitt.DecodeIntoGray(got, bytes.NewReader(faxtest.Stream(t, m, o)), ccitt.LSB, format, &ccitt.Options{Align: o.Align != 0})
			require.NoError(t, err, "%+v", o)
			faxtest.Same(t, m, got, "%+v", o)
		}
	}
}

// ghostscript runs data through its CCITTFaxEncode or CCITTFaxDecode filter.
func ghostscript(t *testing.T, direction string, m *t4.Image, parameters string, data []byte) []byte {
	filter := fmt.Sprintf("<< /Columns %d /Rows %d /BlackIs1 true %s >> /CCITTFax%s filter", m.Rect.Dx(), m.Rect.Dy(), parameters, direction)
	in, out := "(%stdin) (r) file ", "(%stdout) (w) file "
	if direction == "Encode" {
		out += filter
	} else {
		in += filter
	}
	program := "/in " + in + " def /out " + out + " def { in 4096 string readstring exch out exch writestring not {exit} if } loop out closefile"
	return faxtest.Run(t, data, "gs", "-q", "-dNODISPLAY", "-dBATCH", "-c", program)
}

func TestGhostscriptBothWays(t *testing.T) {
	for parameters, o := range map[string]t4.Options{
		"/K 0":                        {NoEOL: true},
		"/K 0 /EncodedByteAlign true": {NoEOL: true, Align: t4.AlignRows},
		"/K 0 /EndOfLine true":        {},
		"/K 4 /EndOfLine true":        {Coding: t4.MR, K: 4},
		"/K 2 /EndOfLine true /EncodedByteAlign true": {Coding: t4.MR, K: 2, Align: t4.AlignEOL8},
		"/K -1":                        {Coding: t4.MMR},
		"/K -1 /EncodedByteAlign true": {Coding: t4.MMR, Align: t4.AlignRows},
	} {
		for _, m := range []*t4.Image{faxtest.Letter(0, 600), faxtest.Random(1, 4864, 100)} {
			faxtest.SamePages(t, []*t4.Image{m}, decodeAll(t, ghostscript(t, "Encode", m, parameters, m.Pix), strict), parameters)
			require.True(t, bytes.Equal(m.Pix, ghostscript(t, "Decode", m, parameters, faxtest.Stream(t, m, o))), parameters)
		}
	}
}
