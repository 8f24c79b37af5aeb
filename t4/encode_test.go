package t4_test

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
)

const eol = faxtest.EOL

var (
	_ draw.Image          = (*t4.Image)(nil)
	_ image.PalettedImage = (*t4.Image)(nil)
)

func TestHandWrittenStreams(t *testing.T) {
	page := faxtest.Page(
		"..###...",
		"...##...",
		"........")
	const (
		row0, row1, row2 = "0111 10 1000", "1000 11 1000", "10011" // white 2, black 3, white 3; 3, 2, 3; white 8
		row0TwoD         = "001 0111 10 1"                         // horizontal, V0
		row1TwoD         = "011 1 1"                               // VR1, V0, V0
		row2TwoD         = "0001 1"                                // pass, V0
	)
	for name, tc := range map[string]struct {
		options t4.Options
		bits    string
	}{
		"MH":             {t4.Options{}, eol + row0 + eol + row1 + eol + row2 + strings.Repeat(eol, 7)},
		"no RTC":         {t4.Options{NoEndMark: true}, eol + row0 + eol + row1 + eol + row2},
		"no EOLs":        {t4.Options{NoEOL: true}, row0 + row1 + row2},
		"rows on a byte": {t4.Options{NoEOL: true, Align: t4.AlignRows}, row0 + "000000" + row1 + "000000" + row2},
		"EOLs on a byte": {t4.Options{Align: t4.AlignEOL8, NoEndMark: true}, "0000" + eol + row0 + "00" + eol + row1 + "00" + eol + row2},
		"minimum row":    {t4.Options{MinRowBits: 25, NoEndMark: true}, eol + row0 + "000" + eol + row1 + "000" + eol + row2},
		"MR":             {t4.Options{Coding: t4.MR}, eol + "1" + row0 + eol + "0" + row1TwoD + eol + "1" + row2 + strings.Repeat(eol+"1", 7)},
		"MR with K 3":    {t4.Options{Coding: t4.MR, K: 3, NoEndMark: true}, eol + "1" + row0 + eol + "0" + row1TwoD + eol + "0" + row2TwoD},
		"MMR":            {t4.Options{Coding: t4.MMR}, row0TwoD + row1TwoD + row2TwoD + eol + eol},
	} {
		t.Run(name, func(t *testing.T) {
			want := faxtest.Bits(tc.bits)
			assert.Equal(t, faxtest.Digits(want), faxtest.Digits(faxtest.Stream(t, page, tc.options)))
			tc.options.Width, tc.options.Strict, tc.options.Coding = 8, true, max(tc.options.Coding, t4.MH)
			faxtest.Same(t, page, decode(t, want, &tc.options))
		})
	}
}

func TestMMRAgainstTheReference(t *testing.T) {
	for seed, width := range []int{1, 2, 7, 63, 64, 65, 300, 1728, 2775, 9000} {
		m := faxtest.Random(uint64(seed), width, 60)
		code, ref := "", strings.Repeat(".", width)
		for _, row := range faxtest.Rows(m) {
			code, ref = code+faxtest.Encode2D(row, ref), row
		}
		want := faxtest.Bits(code + eol + eol)
		require.Equal(t, want, faxtest.Stream(t, m, t4.Options{Coding: t4.MMR}), width)
		faxtest.Same(t, m, decode(t, want, &t4.Options{Coding: t4.MMR, Width: width, Strict: true}), width)
	}
}

func TestKFollowsTheResolution(t *testing.T) {
	m := faxtest.Letter(380, 420)
	for resolution, k := range map[t4.Resolution]int{{}: 2, t4.Standard: 2, t4.Fine: 4, t4.Superfine: 8} {
		m.Resolution = resolution
		assert.Equal(t, faxtest.Stream(t, m, t4.Options{Coding: t4.MR, K: k}), faxtest.Stream(t, m, t4.Options{Coding: t4.MR}))
	}
}

func TestEncodeAnyImage(t *testing.T) {
	m := image.NewNRGBA(image.Rect(-2, 5, 3, 6))
	for i, c := range []color.Color{color.Gray{Y: 127}, color.Gray{Y: 128}, color.Transparent, color.NRGBA{B: 255, A: 255}, color.NRGBA{A: 100}} {
		m.Set(i-2, 5, c)
	}
	var stream bytes.Buffer
	require.NoError(t, t4.Encode(&stream, m, nil))
	assert.Equal(t, []string{"#..#."}, faxtest.Rows(decode(t, stream.Bytes(), nil)))
	assert.ErrorIs(t, t4.Encode(&faxtest.FullWriter{Room: 3}, m, nil), faxtest.ErrFull)
}

func TestImagePNGKeepsOneBit(t *testing.T) {
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, faxtest.Page("#.")))
	assert.EqualValues(t, 1, file.Bytes()[24], "bit depth")
}

func TestAppendEncodeLeavesThePrefix(t *testing.T) {
	m, o := faxtest.Letter(380, 400), t4.Options{BitOrder: t4.LSBFirst, Align: t4.AlignEOL16}
	got, err := t4.AppendEncode([]byte("abc"), m, &o)
	require.NoError(t, err)
	assert.Equal(t, append([]byte("abc"), faxtest.Stream(t, m, o)...), got)
}

func TestBadOptionsAndImages(t *testing.T) {
	for _, o := range []t4.Options{
		{Coding: 4}, {BitOrder: 3}, {Align: 4}, {Width: -1}, {Width: 3}, {Height: 2}, {K: 2}, {MinRowBits: 1 << 20},
		{Coding: t4.MMR, NoEOL: true}, {Coding: t4.MMR, Align: t4.AlignEOL8}, {NoEOL: true, MinRowBits: 9}, {Coding: t4.MR, Align: t4.AlignRows},
	} {
		_, err := t4.AppendEncode(nil, faxtest.Page("#."), &o)
		assert.ErrorIs(t, err, t4.ErrOptions, "%+v", o)
	}
	for _, m := range []*t4.Image{nil, {}, {Pix: make([]byte, 3), Stride: 2, Rect: image.Rect(0, 0, 16, 2)}, {Pix: make([]byte, 9), Rect: image.Rect(0, 0, 8, 2)}} {
		_, err := t4.AppendEncode(nil, m, nil)
		assert.Error(t, err)
	}
}

func TestWriterMatchesAppendEncode(t *testing.T) {
	m := faxtest.Letter(300, 1200) // several times the Writer's buffer
	for _, o := range everyForm() {
		var got bytes.Buffer
		w, err := t4.NewWriter(&got, &o)
		require.NoError(t, err)
		for range 2 {
			got.Reset()
			w.Reset(&got)
			for y := range m.Rect.Dy() {
				require.NoError(t, w.WriteRow(m.Row(y)))
			}
			require.NoError(t, w.Close())
			require.Equal(t, faxtest.Stream(t, m, o), got.Bytes(), "%+v", o)
		}
	}
}

func TestWriterErrors(t *testing.T) {
	w, err := t4.NewWriter(&faxtest.FullWriter{}, &t4.Options{Width: 8, Height: 2})
	require.NoError(t, err)
	assert.ErrorContains(t, w.Close(), "no rows")
	assert.ErrorContains(t, w.WriteRow([]byte{1, 2}), "takes 1 bytes")
	require.NoError(t, w.WriteRow([]byte{1}))
	assert.ErrorContains(t, w.Close(), "page of 2")
	require.NoError(t, w.WriteRow([]byte{1}))
	assert.ErrorIs(t, w.Close(), faxtest.ErrFull)
}
