// Package faxtest holds what the tests of several packages share: pages and bits
// written by hand, a plain and slow reference coder, and a way to run other codecs.
package faxtest

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/testimages"
)

// EOL is its code, to build streams from.
const EOL = " 000000000001 "

// Bits packs zeros and ones, passing over spaces, and pads them to a byte.
func Bits(digits string) []byte {
	digits = strings.ReplaceAll(digits, " ", "")
	out := make([]byte, (len(digits)+7)/8)
	for i := range digits {
		out[i/8] |= (digits[i] - '0') << (7 - i%8)
	}
	return out
}

// Digits is the inverse of Bits.
func Digits(data []byte) string {
	var out []byte
	for _, b := range data {
		out = fmt.Appendf(out, "%08b", b)
	}
	return string(out)
}

// Page makes an image of rows in which # is black.
func Page(rows ...string) *t4.Image {
	m := t4.NewImage(image.Rect(0, 0, len(rows[0]), len(rows)))
	for y, row := range rows {
		for x := range row {
			if row[x] == '#' {
				m.SetColorIndex(x, y, 1)
			}
		}
	}
	return m
}

// Rows is the inverse of Page.
func Rows(m *t4.Image) []string {
	var rows []string
	for y := m.Rect.Min.Y; y < m.Rect.Max.Y; y++ {
		var row []byte
		for x := m.Rect.Min.X; x < m.Rect.Max.X; x++ {
			row = append(row, ".#"[m.ColorIndexAt(x, y)])
		}
		rows = append(rows, string(row))
	}
	return rows
}

// Random returns a page with runs of every scale, in rows that are now new and
// now nearly like the one above.
func Random(seed uint64, width, height int) *t4.Image {
	rng := rand.New(rand.NewPCG(seed, 2))
	m := t4.NewImage(image.Rect(0, 0, width, height))
	for y := range height {
		if y > 0 && rng.IntN(3) > 0 {
			for x, shift := 0, 0; x < width; x++ {
				if rng.IntN(20) == 0 {
					shift = rng.IntN(9) - 4
				}
				m.SetColorIndex(x, y, m.ColorIndexAt(x+shift, y-1))
			}
			continue
		}
		longest := 2 << rng.IntN(13)
		for x, color := 0, uint8(rng.IntN(2)); x < width; color ^= 1 {
			for end := min(x+1+rng.IntN(longest), width); x < end; x++ {
				m.SetColorIndex(x, y, color)
			}
		}
	}
	return m
}

var letter = sync.OnceValue(func() *t4.Image { return testimages.Letter(1) })

// Letter returns a copy of some rows of a typed letter. Its text starts at row 380.
func Letter(from, to int) *t4.Image {
	m := t4.NewImage(image.Rect(0, 0, t4.WidthA4, to-from))
	copy(m.Pix, letter().Pix[from*m.Stride:])
	return m
}

// Same fails the test unless the images have the same size and bytes.
func Same(t testing.TB, want *t4.Image, got image.Image, about ...any) {
	t.Helper()
	m := t4.Convert(got)
	require.Equal(t, want.Rect.Size(), m.Rect.Size(), about...)
	for y := range want.Rect.Dy() {
		if a, b := want.Row(want.Rect.Min.Y+y), m.Row(m.Rect.Min.Y+y); !bytes.Equal(a, b) {
			require.Fail(t, fmt.Sprintf("row %d differs:\nwant %x\n got %x", y, a, b), about...)
		}
	}
}

// SamePages is Same for documents.
func SamePages(t testing.TB, want, got []*t4.Image, about ...any) {
	t.Helper()
	require.Equal(t, len(want), len(got), about...)
	for i := range want {
		Same(t, want[i], got[i], about...)
	}
}

// WrongPixels counts the pixels that differ, within the bounds of want.
func WrongPixels(want, got *t4.Image) (n int) {
	for y := range want.Rect.Dy() {
		for x := range want.Rect.Dx() {
			n += int(want.ColorIndexAt(x, y) ^ got.ColorIndexAt(x, y))
		}
	}
	return n
}

// PBM returns pages as raw PBM.
func PBM(pages ...*t4.Image) (file []byte) {
	for _, m := range pages {
		file = append(fmt.Appendf(file, "P4\n%d %d\n", m.Rect.Dx(), m.Rect.Dy()), m.Pix...)
	}
	return file
}

// ParsePBM reads raw PBM as netpbm, poppler and Ghostscript write it.
func ParsePBM(t testing.TB, file []byte) (pages []*t4.Image) {
	t.Helper()
	for len(file) > 0 {
		var size []byte
		for len(size) == 0 || size[0] == 'P' || size[0] == '#' {
			require.NotEmpty(t, file)
			size, file, _ = bytes.Cut(file, []byte("\n"))
		}
		var width, height int
		_, err := fmt.Sscan(string(size), &width, &height)
		require.NoError(t, err)
		m := t4.NewImage(image.Rect(0, 0, width, height))
		file = file[copy(m.Pix, file):]
		for y := range height {
			m.Row(y)[m.Stride-1] &= 0xFF << (-width & 7)
		}
		pages = append(pages, m)
	}
	return pages
}

// File writes data to a file in a new temporary directory, and returns its path.
func File(t testing.TB, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, data, 0o666))
	return path
}

// Read returns a file's content.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

// Stream returns a page as a raw stream.
func Stream(t testing.TB, m *t4.Image, o t4.Options) []byte {
	t.Helper()
	data, err := t4.AppendEncode(nil, m, &o)
	require.NoError(t, err)
	return data
}

// A FullWriter fails once it has taken Room bytes.
type FullWriter struct{ Room int }

// ErrFull is the error of a FullWriter.
var ErrFull = errors.New("no space left")

func (w *FullWriter) Write(p []byte) (int, error) {
	n := min(len(p), w.Room)
	if w.Room -= n; n < len(p) {
		return n, ErrFull
	}
	return n, nil
}
