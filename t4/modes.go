package t4

import (
	"encoding/binary"
	"io"
	"slices"
	"sync"

	"github.com/t4fax/t4fax/internal/bitio"
	"github.com/t4fax/t4fax/mh"
)

// Two-dimensional coding (T.4, 4.2.1.3) places each change of a row relative to
// the changes of the row above, the reference line:
//
//	                    b1      b2
//	reference   . . . . # # # # . . .
//	coding      . . . # # # . . . . .
//	            a0    a1    a2
//
// a0 is how far the row is coded, and a1 and a2 are its next changes. b1 is the
// first change above that is right of a0 and turns to the colour a1 does.
//
// In an mh.Row, the parity of an index gives the colour that a change turns to.
// So b1 is a cursor into the reference that has the parity of a1's index.

// The mode codes of T.4, table 4.
var (
	passCode       = mh.Code{Bits: 0b0001, Len: 4}
	horizontalCode = mh.Code{Bits: 0b001, Len: 3}
	extensionCode  = mh.Code{Bits: 0b0000001, Len: 7}
	verticalCodes  = [2*maxVertical + 1]mh.Code{ // by a1-b1+maxVertical
		{Bits: 0b0000010, Len: 7}, // VL3
		{Bits: 0b000010, Len: 6},  // VL2
		{Bits: 0b010, Len: 3},     // VL1
		{Bits: 0b1, Len: 1},       // V0
		{Bits: 0b011, Len: 3},     // VR1
		{Bits: 0b000011, Len: 6},  // VR2
		{Bits: 0b0000011, Len: 7}, // VR3
	}
)

const (
	maxVertical      = 3
	maxModeLen       = 7
	uncompressedMode = 0b111 // after the extension code
)

// The run coders are built on first use, so that importing costs nothing.
var (
	runEncoder = sync.OnceValue(func() *mh.Encoder { return must(mh.NewEncoder(mh.T4())) })
	runDecoder = sync.OnceValue(func() *mh.Decoder { return must(mh.NewDecoder(mh.T4())) })
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err) // T.4's own table is valid
	}
	return v
}

// withSentinels repeats the width after a row, so that the changes b1, b2 and
// a2 always exist. It uses the row's spare capacity.
func withSentinels(row mh.Row) mh.Row {
	width := row[len(row)-1]
	return append(row, width, width)
}

// seekB1 moves the cursor b right, to b1. a0 is less than the width.
func seekB1(ref mh.Row, b int, a0 int32) int {
	for ref[b] <= a0 {
		b += 2
	}
	return b
}

// turn gives the cursor b the other colour, after a vertical mode. The new b1
// can be left of the old one, but by one change at most.
func turn(b int) int {
	if b == 0 {
		return 1
	}
	return b - 1
}

// encode2D appends the codes of row, given the reference line.
func encode2D(dst *mh.Bits, runs *mh.Encoder, row, ref mh.Row) error {
	width := row[len(row)-1]
	// A change of the row costs at most 4 bytes, and one passed above half of one.
	room := 4*len(row) + len(ref) + 8
	out, pen := bitio.Open(dst, room)
	row, ref = withSentinels(row), withSentinels(ref)
	for a, b, a0 := 0, 0, int32(-1); a0 < width; pen = pen.Flush(out) {
		b = seekB1(ref, b, a0)
		a1 := row[a]
		if b2 := ref[b+1]; b2 < a1 {
			pen = pen.Put(uint64(passCode.Bits), uint(passCode.Len))
			a0 = b2
			continue
		}
		if v := uint32(a1 - ref[b] + maxVertical); v < uint32(len(verticalCodes)) {
			pen = pen.Put(uint64(verticalCodes[v].Bits), uint(verticalCodes[v].Len))
			a, b, a0 = a+1, turn(b), a1
			continue
		}
		pen = pen.Put(uint64(horizontalCode.Bits), uint(horizontalCode.Len))
		color, first, second := mh.Color(a&1), int(a1-max(a0, 0)), int(row[a+1]-a1)
		a, a0 = a+2, row[a+1]
		code1, n1 := runs.Lookup(color, first)
		code2, n2 := runs.Lookup(color^1, second)
		if n1 > 0 && n2 > 0 {
			pen = pen.Put(code1, uint(n1)).Put(code2, uint(n2))
			continue
		}
		pen.Flush(out).Close(dst, out)
		if err := runs.EncodeRun(dst, color, first); err != nil {
			return err
		}
		if err := runs.EncodeRun(dst, color^1, second); err != nil {
			return err
		}
		out, pen = bitio.Open(dst, room)
	}
	pen.Close(dst, out)
	return nil
}

type modeKind uint8

const (
	invalidMode modeKind = iota
	verticalMode
	horizontalMode
	passMode
	extensionMode
)

type mode struct {
	len    uint8
	kind   modeKind
	offset int16 // a1-b1, for a vertical mode
}

// modes gives the mode that the next maxModeLen bits start with.
var modes = func() (table [1 << maxModeLen]mode) {
	add := func(c mh.Code, kind modeKind, offset int) {
		spare := maxModeLen - c.Len
		for rest := range uint16(1) << spare {
			table[c.Bits<<spare|rest] = mode{c.Len, kind, int16(offset)}
		}
	}
	add(passCode, passMode, 0)
	add(horizontalCode, horizontalMode, 0)
	add(extensionCode, extensionMode, 0)
	for i, c := range verticalCodes {
		add(c, verticalMode, i-maxVertical)
	}
	return table
}()

// decode2D decodes a row from src at bit pos, given the reference line. Its
// results are those of [mh.Decoder.DecodeRow].
func decode2D(dst mh.Row, runs *mh.Decoder, src []byte, pos int, ref mh.Row) (mh.Row, int, error) {
	width := ref[len(ref)-1]
	// A change takes at least a pixel and a bit. The rest is for sentinels.
	row := slices.Grow(dst[:0], max(min(int(width), len(src)*8-pos), 0)+4)
	ref = withSentinels(ref)
	for b, a0 := 0, int32(-1); ; {
		var n int
		n, b, a0, pos = takeModes(row[:cap(row)], len(row), ref, b, a0, runs, src, pos)
		row, b = row[:n], seekB1(ref, b, a0)

		m := modes[bitio.Peek(src, pos)>>(64-maxModeLen)]
		next := pos + int(m.len)
		if next > len(src)*8 || m.kind == invalidMode && pos+maxModeLen > len(src)*8 {
			return row, pos, io.ErrUnexpectedEOF
		}
		switch m.kind {
		case verticalMode:
			a1 := ref[b] + int32(m.offset)
			if a1 > width {
				return row, pos, ErrLongRow
			} else if a1 < max(a0, 0) {
				return row, pos, ErrInvalidCode
			}
			if b, a0 = turn(b), a1; a0 < width {
				row = row.EndRun(a0)
			}
		case passMode:
			a0 = ref[b+1]
		case horizontalMode:
			a0 = max(a0, 0)
			for color, i := mh.Color(n&1), 0; i < 2; color, i = color^1, i+1 {
				run, after, err := runs.DecodeRun(src, next, color, int(width-a0))
				if err != nil {
					return row, after, err
				}
				if next, a0 = after, a0+int32(run); a0 < width {
					row = row.EndRun(a0)
				}
			}
		default:
			if m.kind == extensionMode && bitio.Peek(src, next)>>61 == uncompressedMode {
				return row, pos, ErrUncompressed
			}
			return row, pos, ErrInvalidCode
		}
		if pos = next; a0 == width {
			return append(row, width), pos, nil
		}
	}
}

// takeModes is decode2D's fast loop. With n changes stored, it goes on while each
// mode moves a0 right, makes no empty run, and stays short of the end of the row.
func takeModes(row []int32, n int, ref mh.Row, b int, a0 int32, runs *mh.Decoder, src []byte, pos int) (int, int, int32, int) {
	width := ref[len(ref)-1]
load:
	for pos>>3+16 <= len(src) {
		window := binary.BigEndian.Uint64(src[pos>>3:]) << (pos & 7)
		for range bitio.PeekBits / maxModeLen {
			m := &modes[window>>(64-maxModeLen)]
			b = seekB1(ref, b, a0)
			switch a1 := ref[b] + int32(m.offset); {
			case m.kind == verticalMode && a1 > a0 && a1 < width:
				row[n] = a1
				n, b, a0 = n+1, turn(b), a1
			case m.kind == passMode && ref[b+1] < width:
				a0 = ref[b+1]
			case m.kind == horizontalMode:
				pos += int(m.len)
				window = binary.BigEndian.Uint64(src[pos>>3:]) << (pos & 7)
				first, len1 := runs.Lookup(mh.Color(n), window)
				second, len2 := runs.Lookup(mh.Color(n+1), window<<(len1&63))
				a1 = max(a0, 0) + int32(first)
				if first == 0 || second == 0 || a1+int32(second) >= width {
					return n, b, a0, pos - int(m.len)
				}
				a0 = a1 + int32(second)
				row[n], row[n+1] = a1, a0
				n, pos = n+2, pos+len1+len2
				continue load
			default:
				return n, b, a0, pos
			}
			window <<= m.len & 63
			pos += int(m.len)
		}
	}
	return n, b, a0, pos
}
