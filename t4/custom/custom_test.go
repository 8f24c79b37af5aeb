package custom_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"log"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/custom"
	"github.com/t4fax/t4fax/testimages"
)

var methods = []custom.Method{custom.Static, custom.Adaptive}

func write(t testing.TB, method custom.Method, pages ...*t4.Image) []byte {
	var file bytes.Buffer
	w := custom.NewWriter(&file, &custom.Options{Method: method})
	for _, m := range pages {
		require.NoError(t, w.WritePage(m))
	}
	require.NoError(t, w.Close())
	return file.Bytes()
}

func read(file io.Reader) (pages []*t4.Image, err error) {
	for r := custom.NewReader(file, nil); ; {
		m, err := r.ReadPage()
		if err == io.EOF {
			return pages, nil
		} else if err != nil {
			return pages, err
		}
		pages = append(pages, m)
	}
}

// record frames a page's body as docs/mhc.md says.
func record(method byte, width, height uint32, body []byte) []byte {
	be := binary.BigEndian
	out := append(be.AppendUint32(be.AppendUint32([]byte{method}, width), height), make([]byte, 16)...)
	out = append(be.AppendUint64(out, uint64(len(body))), body...)
	return be.AppendUint32(out, crc32.ChecksumIEEE(out))
}

func TestHandWrittenFile(t *testing.T) {
	white := append([]byte{104, 1, 0b0_1_0_1_0000}, make([]byte, 12)...) // 1 is "0", 3 is "1"
	black := append([]byte{104, 1, 0b0_0_1_00000}, make([]byte, 12)...)  // 2 is "0"
	body := slices.Concat(white, black, faxtest.Bits("0 0  1  0 0"))
	file := slices.Concat([]byte("\x89MHC\x01"), record(1, 3, 3, body), []byte{0})
	page := faxtest.Page(".##", "...", ".##")
	assert.Equal(t, file, write(t, custom.Static, page))
	got, err := custom.Decode(bytes.NewReader(file))
	require.NoError(t, err)
	faxtest.Same(t, page, got)
}

// This file is never made again: every later release must open it.
func TestVersion1StaysReadable(t *testing.T) {
	pages, err := read(bytes.NewReader(faxtest.Read(t, "testdata/version1.mhc")))
	require.NoError(t, err)
	require.Len(t, pages, 2)
	for _, m := range pages { // the first has stored trees, the second adaptive ones
		assert.Equal(t, []any{image.Rect(0, 0, 2700, 40), t4.Standard, uint32(0x69FD6813)}, []any{m.Rect, m.Resolution, crc32.ChecksumIEEE(m.Pix)})
	}
}

func TestRoundTrip(t *testing.T) {
	pages := []*t4.Image{testimages.Form(1), testimages.Blank(), faxtest.Page("#"), faxtest.Random(1, 9000, 50)}
	for _, method := range methods {
		file := write(t, method, pages...)
		got, err := read(iotest.OneByteReader(bytes.NewReader(slices.Concat(file, file))))
		require.NoError(t, err)
		faxtest.SamePages(t, slices.Concat(pages, pages), got)
		assert.Equal(t, []t4.Resolution{t4.Fine, {}}, []t4.Resolution{got[0].Resolution, got[2].Resolution})

		m, name, err := image.Decode(bytes.NewReader(file))
		require.NoError(t, err)
		faxtest.Same(t, pages[0], m)
		config, _, err := image.DecodeConfig(bytes.NewReader(file))
		require.NoError(t, err)
		assert.Equal(t, []any{"mhc", 1728, testimages.Height}, []any{name, config.Width, config.Height})
	}
}

func TestMoreRunsThanAreCached(t *testing.T) {
	m := testimages.Worst()
	got, err := custom.Decode(bytes.NewReader(write(t, custom.Static, m)))
	require.NoError(t, err)
	faxtest.Same(t, m, got)
}

func TestDamageIsAlwaysAnError(t *testing.T) {
	m := faxtest.Random(1, 100, 10)
	for _, method := range methods {
		file := write(t, method, m, m)
		for i := range file {
			_, err := read(bytes.NewReader(file[:i]))
			require.ErrorIs(t, err, io.ErrUnexpectedEOF, i)
			hit := slices.Clone(file)
			hit[i] ^= 1 << (i % 8)
			_, err = read(bytes.NewReader(hit))
			require.Error(t, err, i)
		}

		file[50] ^= 1
		r := custom.NewReader(bytes.NewReader(file), nil)
		_, err := r.ReadPage()
		require.ErrorIs(t, err, custom.ErrFormat)
		second, err := r.ReadPage()
		require.NoError(t, err)
		faxtest.Same(t, m, second)

		_, err = read(iotest.TimeoutReader(bytes.NewReader(file)))
		assert.ErrorIs(t, err, iotest.ErrTimeout)
	}
}

func TestRefusals(t *testing.T) {
	_, err := read(bytes.NewReader([]byte("\x89MHC\x02")))
	assert.ErrorIs(t, err, custom.ErrVersion)
	_, err = read(bytes.NewReader(append([]byte("\x89MHC\x01"), record(2, 1<<20, 1<<20, nil)...)))
	assert.IsType(t, &t4.LimitError{}, err)
	assert.ErrorIs(t, custom.Encode(&faxtest.FullWriter{Room: 9}, faxtest.Page("#"), nil), faxtest.ErrFull)
	assert.ErrorContains(t, custom.Encode(io.Discard, faxtest.Page("#"), &custom.Options{Method: 3}), "unknown")
}

func TestCompareGivesRealSizes(t *testing.T) {
	m := faxtest.Letter(0, 900)
	s, err := custom.Compare(m)
	require.NoError(t, err)
	codes := 0
	for _, row := range faxtest.Rows(m) {
		codes += len(faxtest.Encode1D(row))
	}
	assert.EqualValues(t, codes, s.T4CodeBits)
	assert.InDelta(t, 907*12+4, s.T4EOLBits, 4)
	assert.EqualValues(t, 11*s.Runs, s.FixedBits)
	const framing = 5 + 33 + 4 + 1
	assert.Len(t, write(t, custom.Static, m), framing+int(s.CustomTreeBits+s.CustomCodeBits+7)/8)
	assert.Len(t, write(t, custom.Adaptive, m), framing+int(s.AdaptiveBits+7)/8)
	assert.True(t, slices.IsSorted([]int64{int64(s.EntropyBits), s.OptimalBits, s.CustomCodeBits, s.T4CodeBits, s.FixedBits, s.RawBits}), "%+v", s)
}

// The checksum is made to fit, so that the fuzzer reaches the trees and the rows.
func FuzzPage(f *testing.F) {
	for _, method := range methods {
		file := write(f, method, faxtest.Random(1, 200, 9))
		f.Add(byte(method), uint16(200), byte(9), file[5+33:len(file)-5])
		f.Add(byte(0), uint16(0), byte(0), file)
	}
	f.Fuzz(func(t *testing.T, method byte, width uint16, height byte, body []byte) {
		file := body
		if method != 0 {
			file = slices.Concat([]byte("\x89MHC\x01"), record(method, uint32(width), uint32(height), body), []byte{0})
		}
		pages, _ := read(bytes.NewReader(file))
		for _, m := range pages {
			again, err := read(bytes.NewReader(write(t, methods[method%2], m)))
			require.NoError(t, err)
			faxtest.SamePages(t, []*t4.Image{m}, again)
		}
	})
}

func ExampleCompare() {
	page := t4.NewImage(image.Rect(0, 0, t4.WidthA4, 100)) // every row is 1728 and 0
	sizes, err := custom.Compare(page)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sizes.T4CodeBits, "bits with T.4's tables,", sizes.CustomCodeBits, "with its own")
	// Output: 1700 bits with T.4's tables, 200 with its own
}
