package pnm

import (
	"bytes"
	"image"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
)

func read(file string) (pictures []image.Image, err error) {
	for r := NewReader(iotest.OneByteReader(strings.NewReader(file)), int64(len(file)), t4.Limits{}); ; {
		m, err := r.Next()
		if err == io.EOF {
			return pictures, nil
		} else if err != nil {
			return pictures, err
		}
		pictures = append(pictures, m)
	}
}

const plain = "P1\n3 2\n1 0 1\n0 1 1\n"

var spellings = []string{
	plain, "P1 3 2 101011", "P1#a\n# b\r3#c\n2\r\n101 # d\r\n011\r\n\x1A", "\n " + plain, "\xEF\xBB\xBF" + plain,
	"\xFF\xFE" + strings.Join(strings.Split(plain, ""), "\x00") + "\x00", "\xFE\xFF\x00" + strings.Join(strings.Split(plain, ""), "\x00"),
	"P4\n3 2\n\xBF\x61", "P4 3 2#c\n\xA0\x60\n",
	"P2 3 2 9 0 9 0 9 0 0", "P5 3 2 255\n\x00\xFF\x00\xFF\x00\x00", "P5 3 2 256\n\x00\x00\x01\x00\x00\x00\x01\x00\x00\x00\x00\x00",
	"P3 3 2 1 0 0 0 1 1 1 0 0 1 0 1 0 1 0 0 0 0 0", "P6 3 2 255\n\x00\x00\x00\xFF\xFF\xFF\x00\x00\xFF\x00\xFF\x00\xFF\x00\x00\x00\x00\x00",
}

func TestSpellingsOfOnePicture(t *testing.T) {
	for _, file := range spellings {
		pictures, err := read(file)
		require.NoError(t, err, "%q", file)
		require.Len(t, pictures, 1)
		faxtest.Same(t, faxtest.Page("#.#", ".##"), pictures[0], "%q", file)
		assert.True(t, Match([]byte(file)), "%q", file)
	}
}

func TestBadFiles(t *testing.T) {
	for file, want := range map[string]string{
		"P1 2 1 1 2":                    "where 0 or 1 belongs",
		"P1 2,5 1":                      "where a digit belongs",
		"P1 0 1":                        "is 0",
		"P2 1 1 9 10":                   "over the maximum",
		"P2 1 1 70000 1":                "over 65535",
		"P4 8 1\nxy":                    "expected P1 to P6",
		"P4 8 2\nx":                     "cut off",
		"P4 30000 30000\n":              "cut off",
		"P4 1 99999999999999999999999 ": "limit",
		"P5 20000 20000 255\n":          "limit",
	} {
		_, err := read(file)
		assert.ErrorContains(t, err, want, "%q", file)
	}
}

func TestWriteLeavesOutTheStride(t *testing.T) {
	var file bytes.Buffer
	require.NoError(t, Write(&file, &t4.Image{Pix: []byte{0x80, 9, 0x40, 9}, Stride: 2, Rect: image.Rect(0, 0, 2, 2)}))
	assert.Equal(t, "P4\n2 2\n\x80\x40", file.String())
}

func FuzzReader(f *testing.F) {
	for _, file := range spellings {
		f.Add(file + file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		pictures, _ := read(file)
		for _, picture := range pictures {
			m := t4.Convert(picture)
			var out bytes.Buffer
			require.NoError(t, Write(&out, m))
			faxtest.SamePages(t, []*t4.Image{m}, faxtest.ParsePBM(t, out.Bytes()))
			again, err := read(out.String())
			require.NoError(t, err)
			faxtest.Same(t, m, again[0])
		}
	})
}
