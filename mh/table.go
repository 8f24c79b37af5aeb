package mh

import (
	"errors"
	"fmt"
	"iter"
)

// Color is the colour of a run.
type Color uint8

// Runs alternate between the two colours, white first.
const (
	White Color = iota
	Black
)

// String returns "white" or "black".
func (c Color) String() string { return [...]string{"white", "black"}[c&1] }

// A Symbol stands for all or part of a run. Symbols 0 to 63 are terminating:
// they end a run. The others are make-up symbols for 64, 128, ... 2560 pixels,
// which come before the terminating one.
type Symbol uint8

const (
	// NumSymbols is the number of symbols of each colour.
	NumSymbols = 104
	// MaxCodeLen is the length of the longest code that a Table may hold.
	MaxCodeLen = 13

	makeUpStep = 64
	maxMakeUp  = 2560
	// longRun is the first length that needs more than one make-up symbol.
	longRun = maxMakeUp + makeUpStep
)

// Terminating reports whether s ends a run.
func (s Symbol) Terminating() bool { return s < makeUpStep }

// Run returns the number of pixels that s stands for.
func (s Symbol) Run() int {
	if s.Terminating() {
		return int(s)
	}
	return (int(s) - (makeUpStep - 1)) * makeUpStep
}

// symbolOf returns the first symbol of a run.
func symbolOf(run int) Symbol {
	if run < makeUpStep {
		return Symbol(run)
	}
	return Symbol(min(run, maxMakeUp)/makeUpStep + makeUpStep - 1)
}

// Symbols yields the symbols that code a run, in order.
func Symbols(run int) iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		for left := run; ; {
			s := symbolOf(left)
			if !yield(s) || s.Terminating() {
				return
			}
			left -= s.Run()
		}
	}
}

// A Code is a string of Len bits, held in the low bits of Bits.
type Code struct {
	Bits uint16
	Len  uint8
}

// String returns the code as zeros and ones.
func (c Code) String() string {
	if c.Len == 0 {
		return ""
	}
	return fmt.Sprintf("%0*b", int(c.Len), c.Bits)
}

// span returns the range of n-bit strings that start with c.
func (c Code) span(n uint8) (from, to int) {
	return int(c.Bits) << (n - c.Len), (int(c.Bits) + 1) << (n - c.Len)
}

// A Table gives the code of each Symbol in each Color. A symbol that is never
// used may have the zero Code.
type Table [2][NumSymbols]Code

// ErrTable means that a Table is not a prefix code of at most MaxCodeLen bits.
var ErrTable = errors.New("mh: invalid code table")

func (t *Table) validate() error {
	for color := range t {
		for s, c := range &t[color] {
			if c.Len > MaxCodeLen || c.Bits>>c.Len != 0 {
				return fmt.Errorf("%w: bad code for %v %d", ErrTable, Color(color), Symbol(s).Run())
			}
			for _, other := range t[color][:s] {
				n := min(c.Len, other.Len)
				if n > 0 && c.Bits>>(c.Len-n) == other.Bits>>(other.Len-n) {
					return fmt.Errorf("%w: %v codes %v and %v start alike", ErrTable, Color(color), other, c)
				}
			}
		}
	}
	return nil
}
