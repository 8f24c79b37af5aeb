package bitio

import (
	"encoding/binary"
	"slices"
)

// Buffer is a bit string that grows at its end. The zero value is empty.
type Buffer struct {
	Bytes []byte // most significant bit first
	Spare int    // unused low bits of the last byte, 0 to 7; they are zeros
}

// Len returns the number of bits in b.
func (b *Buffer) Len() int64 { return int64(len(b.Bytes))*8 - int64(b.Spare) }

// Append adds the low n bits of code to b. n is at most 56, and the other
// bits of code are zeros.
func (b *Buffer) Append(code uint64, n int) {
	out, p := Open(b, 8)
	p.Put(code, uint(n)).Flush(out).Close(b, out)
}

// A Pen writes into the room that Open reserved. It is passed by value so that
// a hot loop keeps it in registers.
type Pen struct {
	at      int    // the byte that the pending bits start in
	pending uint64 // in the low n bits
	n       uint
}

// Open makes room for size more bytes in b. It returns all of b's storage and
// a Pen at the end of its bits. b is out of date until the Pen is closed.
func Open(b *Buffer, size int) ([]byte, Pen) {
	p := Pen{at: len(b.Bytes)}
	if b.Spare > 0 {
		p.at--
		p.pending, p.n = uint64(b.Bytes[p.at]>>(b.Spare&7)), uint(8-b.Spare)
	}
	out := slices.Grow(b.Bytes, size+8) // Flush always stores a whole word
	return out[:cap(out)], p
}

// Put adds the low n bits of code. At most 56 bits may be put between flushes.
func (p Pen) Put(code uint64, n uint) Pen {
	return Pen{p.at, p.pending<<(n&63) | code, p.n + n}
}

// Flush stores the pending bits. It has no branch: it stores a word and moves
// on by the bytes that were complete.
func (p Pen) Flush(out []byte) Pen {
	binary.BigEndian.PutUint64(out[p.at:p.at+8:p.at+8], p.pending<<(-p.n&63))
	return Pen{p.at + int(p.n>>3), p.pending, p.n & 7}
}

// Close makes b end where the flushed Pen stands.
func (p Pen) Close(b *Buffer, out []byte) {
	b.Bytes, b.Spare = out[:p.at+int(p.n+7)>>3], int(-p.n&7)
}
