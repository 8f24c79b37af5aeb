package t4

import (
	"errors"
	"fmt"

	"github.com/t4fax/t4fax/mh"
)

// Reasons to refuse a stream. A page that is too large gives a *LimitError.
var (
	ErrNotFax       = errors.New("t4: not a fax stream")
	ErrWidthUnknown = errors.New("t4: the stream does not tell its width")
)

// Causes of damage, found in Damage.Err and RowError.Err. A stream that was cut
// off has io.ErrUnexpectedEOF as its cause.
var (
	ErrInvalidCode = mh.ErrInvalidCode
	ErrLongRow     = mh.ErrLongRow
	ErrShortRow    = errors.New("row is too short")
	ErrMissingEOL  = errors.New("no EOL after the row")
	ErrReference   = errors.New("coded against a damaged row")
	ErrMissingRows = errors.New("the data ends before the page does")
	// ErrUncompressed is also an errors.ErrUnsupported.
	ErrUncompressed error = uncompressedError{}
)

type uncompressedError struct{}

func (uncompressedError) Error() string {
	return "extension code (uncompressed mode), which is not supported"
}

func (uncompressedError) Unwrap() error { return errors.ErrUnsupported }

// A RowError says where and why strict decoding stopped.
type RowError struct {
	Row int   // counted from 0
	Bit int64 // offset in the input of the code that did not fit
	Err error
}

func (e *RowError) Error() string { return fmt.Sprintf("t4: row %d, bit %d: %v", e.Row, e.Bit, e.Err) }
func (e *RowError) Unwrap() error { return e.Err }

// Damage describes adjacent rows that are a repair, not what the stream said.
type Damage struct {
	Row  int   // the first of them, counted from 0
	Rows int   // how many
	Bit  int64 // offset in the input at which the fault showed
	Err  error // the cause
}
