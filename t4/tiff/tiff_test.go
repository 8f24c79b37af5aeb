package tiff_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/tiff"
	"github.com/t4fax/t4fax/testimages"
)

func open(t testing.TB, file []byte, o *tiff.ReadOptions) *tiff.Reader {
	t.Helper()
	r, err := tiff.NewReader(bytes.NewReader(file), int64(len(file)), o)
	require.NoError(t, err)
	return r
}

func readAll(t testing.TB, file []byte, o *tiff.ReadOptions) (pages []*t4.Image) {
	t.Helper()
	r := open(t, file, o)
	for i := range r.Len() {
		m, err := r.Page(i)
		require.NoError(t, err)
		pages = append(pages, m)
	}
	return pages
}

func write(t testing.TB, o *tiff.Options, pages ...*t4.Image) []byte {
	var file bytes.Buffer
	require.NoError(t, tiff.Encode(&file, pages, o))
	return file.Bytes()
}

var strict = &tiff.ReadOptions{Strict: true}

// tags are the entries of a handmade directory. A negative value leaves one out.
type tags map[int]int

const (
	width, length, compression, photometric, fillOrder = 256, 257, 259, 262, 266
	offsets, orientation, rowsPerStrip, counts         = 273, 274, 278, 279
)

// handmade returns a file of one strip of MMR, with its tags in falling order.
func handmade(m *t4.Image, strip []byte, changes tags, next int) []byte {
	all := tags{width: m.Rect.Dx(), length: m.Rect.Dy(), compression: 4, offsets: 8, counts: len(strip)}
	maps.Copy(all, changes)
	maps.DeleteFunc(all, func(_, v int) bool { return v < 0 })
	be := binary.BigEndian
	file := append(be.AppendUint32([]byte("MM\x00*"), uint32(8+len(strip))), strip...)
	file = be.AppendUint16(file, uint16(len(all)))
	for _, tag := range slices.Backward(slices.Sorted(maps.Keys(all))) {
		file = be.AppendUint32(be.AppendUint32(be.AppendUint32(file, uint32(tag)<<16|4), 1), uint32(all[tag]))
	}
	return be.AppendUint32(file, uint32(next))
}

func TestLibtiffReadsOurs(t *testing.T) {
	pages := []*t4.Image{faxtest.Letter(300, 500), testimages.Drawing(1), faxtest.Random(1, 333, 77)}
	pages[0].Resolution = t4.Standard
	for _, o := range []*tiff.Options{nil, {Coding: t4.MR}, {Coding: t4.MMR, BitOrder: t4.MSBFirst}} {
		path := faxtest.File(t, "a.tif", write(t, o, pages...))
		faxtest.SamePages(t, pages, faxtest.ParsePBM(t, faxtest.Run(t, nil, "tifftopnm", path)))
		info := string(faxtest.Run(t, nil, "tiffinfo", path))
		for _, want := range []string{"Resolution: 204, 98 pixels/inch", "Resolution: 204, 196", "Resolution: 200, 200", "Page Number: 2-3", "multi-page document"} {
			assert.Contains(t, info, want)
		}
		assert.Equal(t, o == nil || o.BitOrder == 0, strings.Contains(info, "lsb-to-msb"))
	}
}

func TestWeReadLibtiffs(t *testing.T) {
	pages := []*t4.Image{faxtest.Letter(300, 500), faxtest.Random(1, 333, 77)}
	for _, photometric := range []string{"-miniswhite", "-minisblack"} {
		source := filepath.Join(t.TempDir(), "source.tif")
		faxtest.Run(t, faxtest.PBM(pages...), "pnmtotiff", photometric, "-output", source)
		for _, flags := range []string{
			"-c g3:1d", "-c g3:1d:fill -B -r 1", "-c g3:2d -f lsb2msb -r 7", "-c g3:2d:fill -8 -B", "-c g4 -r 1000", "-c g4 -r 1 -f lsb2msb",
			"-c g4 -t -w 48 -l 32", "-c g3:2d -t", "-c none -f lsb2msb", "-c lzw -8", "-c packbits -t -w 64 -l 16", "-c zip -t -w 16 -l 16",
		} {
			out := source + ".out"
			faxtest.Run(t, nil, "tiffcp", append(strings.Fields(flags), source, out)...)
			faxtest.SamePages(t, pages, readAll(t, faxtest.Read(t, out), strict), "%s %s", photometric, flags)
		}
	}
}

func TestWeReadGhostscripts(t *testing.T) {
	draw := func(device string) []byte {
		out := filepath.Join(t.TempDir(), "out")
		faxtest.Run(t, nil, "gs", "-q", "-sDEVICE="+device, "-r204x98", "-g1728x300", "-o", out,
			"-c", "2 { 300 100 80 0 360 arc stroke 9 9 99 50 rectfill showpage } repeat")
		return faxtest.Read(t, out)
	}
	want := faxtest.ParsePBM(t, draw("pbmraw"))
	for _, device := range []string{"tiffcrle", "tiffg3", "tiffg32d", "tiffg4"} {
		got := readAll(t, draw(device), strict)
		faxtest.SamePages(t, want, got, device)
		assert.Equal(t, t4.Standard, got[1].Resolution)
	}
}

func TestFaultsOfRealWriters(t *testing.T) {
	m := faxtest.Letter(380, 440)
	mmr := faxtest.Stream(t, m, t4.Options{Coding: t4.MMR})
	for name, file := range map[string][]byte{
		"few tags, unsorted":  handmade(m, mmr, nil, 0),
		"no byte counts":      handmade(m, mmr, tags{counts: -1}, 0),
		"zeros":               handmade(m, mmr, tags{counts: 0, rowsPerStrip: 0, fillOrder: 0, orientation: 0}, 0),
		"too many bytes":      handmade(m, mmr, tags{counts: 1 << 30}, 0),
		"one strip after all": handmade(m, mmr, tags{rowsPerStrip: 8}, 0),
		"no length":           handmade(m, mmr, tags{length: 0}, 0),
		"wrong fill order":    handmade(m, mmr, tags{fillOrder: 2}, 0),
		"wrong coding":        handmade(m, faxtest.Stream(t, m, t4.Options{Coding: t4.MR}), tags{compression: 3}, 0),
		"no EOLs":             handmade(m, faxtest.Stream(t, m, t4.Options{NoEOL: true}), tags{compression: 3}, 0),
		"a loop":              handmade(m, mmr, nil, 8+len(mmr)),
		"no last link":        bytes.TrimSuffix(handmade(m, mmr, nil, 0), make([]byte, 4)),
	} {
		t.Run(name, func(t *testing.T) { faxtest.SamePages(t, []*t4.Image{m}, readAll(t, file, strict)) })
	}
}

func TestMissingRowsAreWhiteAndListed(t *testing.T) {
	m := faxtest.Page("##..", "#...")
	strip := faxtest.Stream(t, m, t4.Options{Coding: t4.MMR})
	file := handmade(m, strip, tags{length: 3, photometric: 1}, 0)
	got := readAll(t, file, nil)[0]
	assert.Equal(t, []string{"..##", ".###", "...."}, faxtest.Rows(got))
	assert.Equal(t, []t4.Damage{{Row: 2, Rows: 1, Bit: int64(8+len(strip)) * 8, Err: t4.ErrMissingRows}}, got.Damage)
	_, err := open(t, file, strict).Page(0)
	assert.ErrorIs(t, err, t4.ErrMissingRows)
}

func TestOrientations(t *testing.T) {
	m := faxtest.Page("##.", "...")
	for i, want := range [][]string{
		{"##.", "..."}, {".##", "..."}, {"...", ".##"}, {"...", "##."},
		{"#.", "#.", ".."}, {".#", ".#", ".."}, {"..", ".#", ".#"}, {"..", "#.", "#."},
	} {
		file := handmade(m, faxtest.Stream(t, m, t4.Options{Coding: t4.MMR}), tags{orientation: i + 1, 282: 200, 283: 100}, 0)
		got := readAll(t, file, strict)[0]
		assert.Equal(t, want, faxtest.Rows(got), i+1)
		assert.Equal(t, []float64{200, 100}[i/4], got.Resolution.X)
	}
}

func TestRefusals(t *testing.T) {
	m := faxtest.Letter(380, 400)
	strip := faxtest.Stream(t, m, t4.Options{Coding: t4.MMR})
	for want, changes := range map[string]tags{
		"over the limit":    {width: 1 << 20, length: 1 << 20},
		"no width":          {width: -1},
		"no StripOffsets":   {offsets: -1},
		"past the end":      {offsets: 1 << 30},
		"not fax-coded":     {offsets: 2, counts: 1},
		"do not suit":       {322: 1 << 20, 323: 16},
		"JPEG compression":  {compression: 7},
		"compression value": {compression: 50000},
	} {
		_, err := open(t, handmade(m, strip, changes, 0), nil).Page(0)
		assert.ErrorContains(t, err, want)
	}
}

func TestCutAtEveryByte(t *testing.T) {
	m := faxtest.Letter(380, 390)
	file, most := write(t, nil, m, m), 0
	for n := range len(file) - 1 {
		r, err := tiff.NewReader(bytes.NewReader(file[:n]), int64(n), nil)
		if err != nil {
			require.ErrorIs(t, err, io.ErrUnexpectedEOF)
			continue
		}
		whole := 0
		for i := range r.Len() {
			if got, err := r.Page(i); err == nil && len(got.Damage) == 0 {
				faxtest.Same(t, m, got, "%d bytes", n)
				whole++
			}
		}
		// Only a cut within the first directory's link can hide the second page.
		require.True(t, r.Len() == 2 || r.Broken() != nil || whole == 0, n)
		most = max(most, whole)
	}
	assert.Equal(t, 1, most)
}

type countingReader struct {
	io.ReaderAt
	bytes int
}

func (r *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	r.bytes += len(p)
	return r.ReaderAt.ReadAt(p, offset)
}

func TestPagesThatShareTheirBytesCostLittle(t *testing.T) {
	m, strip := faxtest.Page("#."), make([]byte, 200_000)
	file := handmade(m, strip, nil, 0)
	directory := slices.Clone(file[8+len(strip):])
	for range 1000 {
		binary.BigEndian.PutUint32(file[len(file)-4:], uint32(len(file)))
		file = append(file, directory...)
	}
	src := &countingReader{ReaderAt: bytes.NewReader(file)}
	r, err := tiff.NewReader(src, int64(len(file)), nil)
	require.NoError(t, err)
	for i := range r.Len() {
		_, err := r.Page(i)
		require.ErrorIs(t, err, tiff.ErrFormat)
	}
	assert.Equal(t, 1001, r.Len())
	assert.Less(t, src.bytes, 3*len(file))
}

func TestWriterSeeksOrHolds(t *testing.T) {
	pages := []*t4.Image{faxtest.Letter(380, 391), faxtest.Letter(380, 400)}
	file, err := os.Create(filepath.Join(t.TempDir(), "a"))
	require.NoError(t, err)
	defer file.Close()
	file.WriteString("<")
	require.NoError(t, tiff.Encode(file, pages, nil))
	file.WriteString(">")
	assert.Equal(t, "<"+string(write(t, nil, pages...))+">", string(faxtest.Read(t, file.Name())))

	assert.ErrorIs(t, tiff.Encode(&faxtest.FullWriter{Room: 300}, pages, nil), faxtest.ErrFull)
	assert.ErrorContains(t, tiff.Encode(io.Discard, nil, nil), "needs a page")
}

func FuzzReader(f *testing.F) {
	m := faxtest.Random(1, 40, 20)
	for coding := t4.MH; coding <= t4.MMR; coding++ {
		f.Add(write(f, &tiff.Options{Coding: coding}, m, m))
	}
	f.Add(handmade(m, faxtest.Stream(f, m, t4.Options{Coding: t4.MMR}), tags{322: 48, 323: 32, orientation: 6}, 0))
	for _, changes := range []tags{{}, {width: 10, 258: 4, photometric: 1}, {width: 2, 258: 8, 277: 2, photometric: 1}, {width: 1, 258: 8, 277: 4, photometric: 5}} {
		changes[compression] = 1
		f.Add(handmade(m, m.Pix, changes, 0))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		r, err := tiff.NewReader(bytes.NewReader(file), int64(len(file)), &tiff.ReadOptions{Limits: t4.Limits{Pixels: 1 << 20}})
		for i := 0; err == nil && i < min(r.Len(), 4); i++ {
			m, err := r.Page(i)
			if err != nil {
				continue
			}
			for _, d := range m.Damage {
				require.LessOrEqual(t, d.Row+d.Rows, max(m.Rect.Dx(), m.Rect.Dy()))
			}
			faxtest.SamePages(t, []*t4.Image{m}, readAll(t, write(t, &tiff.Options{Coding: t4.MH + t4.Coding(len(file)%3)}, m), strict))
		}
		require.True(t, err == nil || errors.Is(err, tiff.ErrFormat), err)
	})
}

func Example() {
	var file bytes.Buffer
	w := tiff.NewWriter(&file, &tiff.Options{Coding: t4.MMR})
	for _, resolution := range []t4.Resolution{t4.Fine, t4.Standard} {
		page := t4.NewImage(image.Rect(0, 0, t4.WidthA4, 11*int(resolution.Y)))
		page.Resolution = resolution
		if err := w.WritePage(page); err != nil {
			log.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r, err := tiff.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()), nil)
	if err != nil {
		log.Fatal(err)
	}
	for i := range r.Len() {
		page, err := r.Page(i)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(page.Rect.Size(), page.Resolution, page.Format.Coding)
	}
	// Output:
	// (1728,2156) {204 196} MMR
	// (1728,1078) {204 98} MMR
}
