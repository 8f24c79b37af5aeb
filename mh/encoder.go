package mh

import (
	"errors"

	"github.com/t4fax/t4fax/internal/bitio"
)

// Bits is a bit string that grows at its end. The zero value is empty.
//
// Its field Bytes holds the bits, most significant first, and Spare counts the
// unused low bits of the last byte. Len returns the number of bits, and
// Append(code, n) adds the low n bits of code, 56 at most.
type Bits = bitio.Buffer

// ErrNoCode means that a Row holds a run that the Table has no code for.
var ErrNoCode = errors.New("mh: run has no code")

// A runCode holds a run's make-up and terminating codes together: 26 bits of
// code, the noCode flag, and 5 bits of length.
type runCode uint32

const noCode runCode = 1 << 5

func (c runCode) bits() uint64 { return uint64(c >> 6) }
func (c runCode) len() uint    { return uint(c & 31) }

// then returns c followed by next.
func (c runCode) then(next Code) runCode {
	if next.Len == 0 || c&noCode != 0 {
		return noCode
	}
	return runCode(c.bits()<<next.Len|uint64(next.Bits))<<6 | runCode(c.len()+uint(next.Len))
}

// An Encoder turns runs into codes. It is safe for concurrent use.
type Encoder struct {
	runs    [2][longRun]runCode
	longest [2]runCode // the make-up code that long runs repeat
}

// NewEncoder returns an Encoder for t, or an error that wraps ErrTable.
func NewEncoder(t *Table) (*Encoder, error) {
	if err := t.validate(); err != nil {
		return nil, err
	}
	e := new(Encoder)
	for color := range t {
		var makeUp runCode
		for base := 0; base < longRun; base += makeUpStep {
			if base > 0 {
				makeUp = runCode(0).then(t[color][symbolOf(base)])
			}
			for rest, code := range t[color][:makeUpStep] {
				e.runs[color][base+rest] = makeUp.then(code)
			}
		}
		e.longest[color] = makeUp
	}
	return e, nil
}

// EncodeRow appends the codes of row to dst.
func (e *Encoder) EncodeRow(dst *Bits, row Row) error {
	for x := int32(0); ; {
		n, err := e.encodePairs(dst, row, x)
		if err != nil || n == len(row) {
			return err
		}
		if n > 0 {
			x, row = row[n-1], row[n:]
		}
		// What stopped the fast loop: a long run, or a last white one.
		n = min(2, len(row))
		for i, end := range row[:n] {
			if err := e.EncodeRun(dst, Color(i), int(end-x)); err != nil {
				return err
			}
			x = end
		}
		if row = row[n:]; len(row) == 0 {
			return nil
		}
	}
}

// encodePairs codes white and black runs two at a time, from pixel x on, while
// each is one table entry. It returns how many runs it has coded.
func (e *Encoder) encodePairs(dst *Bits, row Row, x int32) (int, error) {
	out, pen := bitio.Open(dst, len(row)*4) // a runCode is under four bytes
	var seen runCode
	n := 0
	for ; n < len(row)-1; n += 2 {
		white, black := uint32(row[n]-x), uint32(row[n+1]-row[n])
		if white >= longRun || black >= longRun {
			break
		}
		x = row[n+1]
		w, b := e.runs[White][white], e.runs[Black][black]
		seen |= w | b
		pen = pen.Put(w.bits()<<b.len()|b.bits(), w.len()+b.len()).Flush(out)
	}
	if seen&noCode != 0 {
		return 0, ErrNoCode
	}
	pen.Close(dst, out)
	return n, nil
}

// EncodeRun appends the codes of one run to dst.
func (e *Encoder) EncodeRun(dst *Bits, color Color, run int) error {
	if run < 0 {
		return ErrNoCode
	}
	for ; ; run -= maxMakeUp {
		code := e.longest[color&1]
		if run < longRun {
			code = e.runs[color&1][run]
		}
		if code&noCode != 0 {
			return ErrNoCode
		}
		dst.Append(code.bits(), int(code.len()))
		if run < longRun {
			return nil
		}
	}
}

// Lookup returns the codes of a run as one string of n bits, for loops that
// cannot afford a call to EncodeRun. n is 0 if the run needs EncodeRun after
// all, because it repeats a make-up code or has no code.
func (e *Encoder) Lookup(color Color, run int) (code uint64, n int) {
	if uint(run) >= longRun {
		return 0, 0
	}
	c := e.runs[color&1][run]
	return c.bits(), int(c.len())
}
