package tiff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// ErrFormat is wrapped by errors about a file that is not valid TIFF. Valid
// files that cannot be read give an errors.ErrUnsupported.
var ErrFormat = errors.New("tiff: invalid file")

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrFormat, fmt.Sprintf(format, args...))
}

// A file is a TIFF with its header read.
type file struct {
	src   io.ReaderAt
	size  int64
	order binary.ByteOrder
	word  int // the bytes of an offset: 4, or 8 in BigTIFF
}

func openFile(src io.ReaderAt, size int64) (f *file, firstDirectory uint64, err error) {
	f = &file{src: src, size: size, order: binary.LittleEndian, word: 4}
	header, err := f.read(0, 4, "header")
	if err != nil {
		return nil, 0, err
	}
	if header[0] == 'M' {
		f.order = binary.BigEndian
	}
	mark, version := string(header[:2]), f.order.Uint16(header[2:])
	if mark != "II" && mark != "MM" || version != 42 && version != 43 {
		return nil, 0, invalid("no TIFF header")
	} else if version == 43 {
		f.word = 8
	}
	if header, err = f.read(uint64(f.word), uint64(f.word), "header"); err != nil {
		return nil, 0, err
	}
	return f, f.uint(header), nil
}

// read returns n bytes, after checking that the file has them.
func (f *file) read(offset, n uint64, what string) ([]byte, error) {
	if size := uint64(f.size); offset > size || n > size-offset || n > math.MaxInt32 {
		return nil, fmt.Errorf("%w: the %s lies past the end of the file: %w", ErrFormat, what, io.ErrUnexpectedEOF)
	}
	p := make([]byte, n)
	_, err := io.ReadFull(io.NewSectionReader(f.src, int64(offset), int64(n)), p)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return p, err
}

// uint decodes an integer of 1, 2, 4 or 8 bytes.
func (f *file) uint(p []byte) uint64 {
	switch len(p) {
	case 1:
		return uint64(p[0])
	case 2:
		return uint64(f.order.Uint16(p))
	case 4:
		return uint64(f.order.Uint32(p))
	}
	return f.order.Uint64(p)
}

// A span is where the entries of a directory lie.
type span struct{ offset, size uint64 }

func (f *file) entrySize() int { return 4 + 2*f.word }

// locate finds the entries of the directory at offset, and the next directory.
func (f *file) locate(offset uint64) (entries span, next uint64, err error) {
	countSize := uint64(2)
	if f.word == 8 {
		countSize = 8
	}
	p, err := f.read(offset, countSize, "directory")
	if err != nil {
		return span{}, 0, err
	}
	count := f.uint(p)
	if count == 0 || count > math.MaxUint16 {
		return span{}, 0, invalid("a directory has %d entries", count)
	}
	entries = span{offset + countSize, count * uint64(f.entrySize())}
	end := entries.offset + entries.size
	if _, err := f.read(end, 0, "directory"); err != nil {
		return span{}, 0, err
	}
	// A file may end without the last link.
	if p, err = f.read(end, uint64(f.word), "directory"); errors.Is(err, ErrFormat) {
		return entries, 0, nil
	} else if err != nil {
		return span{}, 0, err
	}
	return entries, f.uint(p), nil
}

// A directory holds the entries of one page. They may be in any order.
type directory struct {
	*file
	entries []byte
	err     error // the first failure to read a value that lies elsewhere
}

// raw returns the type of a tag and up to most of its values, or nil.
func (d *directory) raw(t tag, most int) (fieldType, []byte) {
	for entry := range slices.Chunk(d.entries, d.entrySize()) {
		kind := fieldType(d.order.Uint16(entry[2:]))
		size, count := uint64(kind.size()), d.uint(entry[4:][:d.word])
		if tag(d.order.Uint16(entry)) != t || size == 0 || count == 0 {
			continue
		}
		n, value := min(count, uint64(most))*size, entry[4+d.word:]
		if count <= uint64(d.word)/size {
			return kind, value[:n]
		}
		p, err := d.read(d.uint(value), n, fmt.Sprint("value of tag ", t))
		if err == nil {
			return kind, p
		} else if d.err == nil {
			d.err = err
		}
	}
	return 0, nil
}

// ints returns up to most values of an integer tag.
func (d *directory) ints(t tag, most int) []uint64 {
	kind, p := d.raw(t, most)
	if p == nil {
		return nil
	}
	values := make([]uint64, 0, len(p)/kind.size())
	for value := range slices.Chunk(p, kind.size()) {
		values = append(values, d.uint(value))
	}
	return values
}

// int returns the value of a tag, or fallback if it is missing or zero.
func (d *directory) int(t tag, fallback int) int {
	if values := d.ints(t, 1); len(values) == 1 && values[0] != 0 {
		return int(min(values[0], math.MaxInt32))
	}
	return fallback
}

// real returns the value of a numeric tag, or 0.
func (d *directory) real(t tag) float64 {
	switch kind, p := d.raw(t, 1); kind {
	case 0:
		return 0
	case typeRational, typeSigned:
		return float64(d.uint(p[:4])) / float64(d.uint(p[4:]))
	case typeFloat:
		return float64(math.Float32frombits(d.order.Uint32(p)))
	case typeDouble:
		return math.Float64frombits(d.order.Uint64(p))
	default:
		return float64(d.uint(p))
	}
}
