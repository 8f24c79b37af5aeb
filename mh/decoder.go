package mh

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/t4fax/t4fax/internal/bitio"
)

// Causes of a row that does not decode. Data that ends inside a row gives
// io.ErrUnexpectedEOF.
var (
	ErrInvalidCode = errors.New("invalid code")
	ErrLongRow     = errors.New("row is too long")
)

// A match is what the next MaxCodeLen bits start with: 12 bits of run and 4 of
// code length. Zero means no code.
type match uint16

func (m match) run() int          { return int(m >> 4) }
func (m match) len() int          { return int(m & 15) }
func (m match) terminating() bool { return m < makeUpStep<<4 }

// A step is all that can be decoded from the next stepBits bits: one or two
// codes. The fast loop takes any step with the same instructions, so that the
// mix of codes costs no branch misses. Zero means "leave it to the careful loop".
//
//	31        20 19    13   12    11  8  7   6  5    0
//	| first run | second | colour |     | ends | bits |
//
// ends counts the runs that the step completes, and colour is that of the next
// code, placed so that it is the top bit of the next index.
type step uint32

const (
	stepBits     = 12
	stepsPerLoad = bitio.PeekBits / stepBits
)

func newStep(bits, ends int, color Color, first, second int) step {
	next := (int(color) + ends) & 1
	return step(first)<<20 | step(second<<13|next<<stepBits|ends<<6|bits)
}

// A Decoder turns codes into runs. It is safe for concurrent use.
type Decoder struct {
	steps   [2 << stepBits]step
	matches [2][1 << MaxCodeLen]match
}

// NewDecoder returns a Decoder for t, or an error that wraps ErrTable.
func NewDecoder(t *Table) (*Decoder, error) {
	if err := t.validate(); err != nil {
		return nil, err
	}
	d := new(Decoder)
	for color := range t {
		for s, code := range &t[color] {
			if code.Len > 0 {
				from, to := code.span(MaxCodeLen)
				fill(d.matches[color][from:to], match(Symbol(s).Run()<<4|int(code.Len)))
			}
			// An empty run may have to join its neighbours, which no step does.
			if code.Len > 0 && code.Len <= stepBits && s > 0 {
				d.addSteps(t, Color(color), Symbol(s))
			}
		}
	}
	return d, nil
}

// addSteps fills in the steps that start with the code of s.
func (d *Decoder) addSteps(t *Table, color Color, s Symbol) {
	first := t[color][s]
	from, to := first.span(stepBits)
	steps := d.steps[int(color)<<stepBits:][from:to]
	ends := 0
	if s.Terminating() {
		ends = 1
	}
	fill(steps, newStep(int(first.Len), ends, color, s.Run(), 0))

	room := stepBits - first.Len
	for run, second := range t[color^Color(ends)][:makeUpStep] {
		if second.Len == 0 || second.Len > room {
			continue
		}
		from, to := second.span(room)
		bits := int(first.Len + second.Len)
		if !s.Terminating() {
			fill(steps[from:to], newStep(bits, 1, color, s.Run()+run, 0))
		} else if run > 0 {
			fill(steps[from:to], newStep(bits, 2, color, s.Run(), run))
		}
	}
}

func fill[T any](s []T, v T) {
	for i := range s {
		s[i] = v
	}
}

// DecodeRow decodes a row of the given width from src, starting at bit pos. It
// returns the row, reusing dst's storage, and the position after it.
//
// With an error it returns the runs that were complete and the position of the
// code that is at fault.
func (d *Decoder) DecodeRow(dst Row, src []byte, pos, width int) (Row, int, error) {
	// A run takes at least a pixel and a bit, and a step stores ahead.
	row := slices.Grow(dst[:0], max(min(width, len(src)*8-pos), 0)+4)
	for x := 0; ; {
		var n int
		n, x, pos = d.takeSteps(row[:cap(row)], len(row), x, width, src, pos)
		run, next, err := d.DecodeRun(src, pos, Color(n&1), width-x)
		if row = row[:n]; err != nil {
			return row, next, err
		}
		if x, pos = x+run, next; x == width {
			return append(row, int32(x)), pos, nil
		}
		row = row.EndRun(int32(x))
	}
}

// takeSteps is the fast loop. With n runs ended and x pixels decoded, it goes
// on until the next step is empty or reaches the end of the row or of src.
func (d *Decoder) takeSteps(ends []int32, n, x, width int, src []byte, pos int) (int, int, int) {
	s := step(n&1) << stepBits
	for i := pos >> 3; i+8 <= len(src); i = pos >> 3 {
		window := binary.BigEndian.Uint64(src[i:]) << (pos & 7)
		for range stepsPerLoad {
			s = d.steps[uint64(s&(1<<stepBits))|window>>(64-stepBits)]
			first := x + int(s>>20)
			second := first + int(s>>13&63)
			if s == 0 || second >= width {
				return n, x, pos
			}
			ends[n+1], ends[n] = int32(second), int32(first)
			n, x = n+int(s>>6&3), second
			window <<= s & 63
			pos += int(s & 63)
		}
	}
	return n, x, pos
}

// DecodeRun decodes one run of at most limit pixels from src, starting at bit
// pos. It returns the run and the position after it, or with an error the
// position of the code that is at fault.
func (d *Decoder) DecodeRun(src []byte, pos int, color Color, limit int) (run, next int, err error) {
	for {
		m := d.matches[color&1][bitio.Peek(src, pos)>>(64-MaxCodeLen)]
		left := len(src)*8 - pos
		switch run += m.run(); {
		case m.len() > left, m == 0 && left < MaxCodeLen:
			return 0, pos, io.ErrUnexpectedEOF
		case m == 0:
			return 0, pos, ErrInvalidCode
		case run > limit:
			return 0, pos, ErrLongRow
		}
		if pos += m.len(); m.terminating() {
			return run, pos, nil
		}
	}
}

// Lookup returns the run that the high bits of window start with, and the length
// of its codes, for loops that cannot afford a call to DecodeRun. The run is 0
// if it needs DecodeRun after all: it is empty, very long or invalid.
func (d *Decoder) Lookup(color Color, window uint64) (run, n int) {
	matches := &d.matches[color&1]
	m := matches[window>>(64-MaxCodeLen)]
	if m >= makeUpStep<<4 {
		rest := matches[window<<(m&15)>>(64-MaxCodeLen)]
		if rest-1 >= makeUpStep<<4 {
			return 0, 0
		}
		return int(m>>4 + rest>>4), int(m&15 + rest&15)
	}
	return int(m >> 4), int(m & 15)
}
