package packedpng

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"image"
	"image/png"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/testimages"
)

func decode(file []byte) (image.Image, error) {
	f, err := Parse(file, t4.Limits{Pixels: 1 << 23})
	if err != nil {
		return nil, err
	}
	return f.Decode()
}

// build makes a PNG of filtered rows, with more chunks given as name and body.
func build(width, height int, depth, colorType byte, rows []byte, chunks ...string) []byte {
	var pixels bytes.Buffer
	z, _ := zlib.NewWriterLevel(&pixels, zlib.NoCompression)
	z.Write(rows)
	z.Close()
	header := append(binary.BigEndian.AppendUint64(nil, uint64(width)<<32|uint64(height)), depth, colorType, 0, 0, 0)
	file := []byte(Magic)
	for _, chunk := range slices.Concat([]string{"IHDR" + string(header)}, chunks, []string{"IDAT" + pixels.String(), "IEND"}) {
		file = appendChunk(file, chunk[:4], func(b []byte) []byte { return append(b, chunk[4:]...) })
	}
	return file
}

func TestImagePNGReadsOurs(t *testing.T) {
	noise := t4.NewImage(image.Rect(0, 0, 1728, 900)) // several blocks of literals
	rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	pages := []*t4.Image{testimages.Form(1), testimages.Blank(), testimages.Worst(), noise, faxtest.Page("#"), faxtest.Random(1, 200_000, 5)}
	for width := 1; width < 150; width += 7 {
		pages = append(pages, faxtest.Random(uint64(width), width, 300))
	}
	for _, m := range pages {
		file := Append(nil, m)
		theirs, err := png.Decode(bytes.NewReader(file))
		require.NoError(t, err, m.Rect)
		faxtest.Same(t, m, theirs)
		ours, err := decode(file)
		require.NoError(t, err)
		faxtest.Same(t, m, ours)
	}
}

func TestLibpngReadsOurs(t *testing.T) {
	m := testimages.Letter(1)
	file := Append(nil, m)
	faxtest.SamePages(t, []*t4.Image{m}, faxtest.ParsePBM(t, faxtest.Run(t, file, "pngtopnm")))
	assert.Less(t, len(file), len(faxtest.Run(t, faxtest.PBM(m), "pnmtopng"))*11/10)
	f, err := Parse(file, t4.Limits{})
	require.NoError(t, err)
	assert.Equal(t, t4.Fine, f.Resolution)
}

func TestTheDarkerColourIsBlack(t *testing.T) {
	for _, tc := range []struct {
		colorType byte
		chunks    []string
		want      string
	}{
		{colorGrey, nil, "#.#"},
		{colorGrey, []string{"tRNS\x00\x00"}, "..."},
		{colorPalette, []string{"PLTE\xFF\xFF\xD0\xA0\xA0\xFF"}, ".#."},
		{colorPalette, []string{"PLTE\x00\x00\x00\x00\x00\x00", "tRNS\x00"}, ".#."},
		{colorPalette, []string{"PLTE\x00\x00\x00"}, "###"},
	} {
		m, err := decode(build(3, 1, 1, tc.colorType, []byte{0, 0b010_10101}, tc.chunks...))
		require.NoError(t, err)
		faxtest.Same(t, faxtest.Page(tc.want), m, "%q", tc.chunks)
	}
}

func TestCutOrHitAnywhere(t *testing.T) {
	file := Append(nil, faxtest.Random(1, 100, 20))
	for i := len(Magic); i < len(file); i++ {
		_, err := decode(file[:i])
		require.ErrorIs(t, err, io.ErrUnexpectedEOF)
		hit := slices.Clone(file)
		hit[i] ^= 4
		_, err = decode(hit)
		require.Error(t, err, i)
	}
	_, err := decode(build(2000, 2000, 8, colorGrey, nil))
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
}

// Our reader must agree with image/png on rows with any filters.
func FuzzRows(f *testing.F) {
	for depth := range byte(2) {
		rows := make([]byte, 40*25)
		rand.NewChaCha8([32]byte{depth}).Read(rows)
		for y := range 25 {
			rows[40*y] = byte(y % 5)
		}
		f.Add(rows, byte(38), depth == 0)
	}
	f.Add(Append(nil, faxtest.Random(1, 30, 5)), byte(0), true)
	f.Fuzz(func(t *testing.T, rows []byte, size byte, bilevel bool) {
		n := int(size) + 1
		file := build(n, len(rows)/(n+1), 8, colorGrey, rows)
		if bytes.HasPrefix(rows, []byte(Magic)) {
			file = rows
		} else if bilevel {
			file = build(8*n-3, len(rows)/(n+1), 1, colorGrey, rows)
		}
		got, err := decode(file)
		if len(file) == len(rows) { // a whole file, in which we bear with more than image/png
			if m, ok := got.(*t4.Image); ok && err == nil {
				again, err := png.Decode(bytes.NewReader(Append(nil, m)))
				require.NoError(t, err)
				faxtest.Same(t, m, again)
			}
			return
		}
		want, theirErr := png.Decode(bytes.NewReader(file))
		if require.Equal(t, theirErr == nil, err == nil, "%v, %v", theirErr, err); err == nil && bilevel {
			faxtest.Same(t, t4.Convert(want), got)
		} else if err == nil {
			require.Equal(t, want, got)
		}
	})
}
