package custom

import (
	"errors"
	"fmt"
	"io"
)

// Magic is how a .mhc file starts.
const Magic = "\x89MHC"

// version follows Magic. Every version that was ever written must stay readable.
const version = 1

// Method is how a page gets its trees.
type Method int

// The zero Method means Static.
const (
	Static   Method = iota + 1 // counted first, and stored with the page
	Adaptive                   // learnt in one pass, and not stored
)

// String returns "custom" or "adaptive".
func (m Method) String() string {
	if m < Static || m > Adaptive {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return [...]string{Static: "custom", Adaptive: "adaptive"}[m]
}

// The parts of a page's record. A zero in place of the method ends the file.
const (
	endMark     = 0
	headerLen   = 1 + 4 + 4 + 8 + 8 + 8 // method, width, height, resolution, size of the body
	checksumLen = 4
)

// Reasons to refuse a file. One that was cut off gives io.ErrUnexpectedEOF, and
// a page that is too large a *t4.LimitError.
var (
	ErrFormat  = errors.New("mhc: the file is damaged")
	ErrVersion = errors.New("mhc: the file is from a newer version of t4fax")

	errCutOff = fmt.Errorf("mhc: the file is cut off: %w", io.ErrUnexpectedEOF)
)

func damaged(why any) error { return fmt.Errorf("%w: %v", ErrFormat, why) }
