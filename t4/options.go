package t4

import (
	"errors"
	"fmt"
)

// Coding is the way rows are turned into codes.
type Coding int

// The zero Coding detects on decoding and means MH on encoding.
const (
	MH  Coding = iota + 1 // Modified Huffman: each row by its runs (T.4, 4.1)
	MR                    // Modified READ: most rows against the one above (T.4, 4.2)
	MMR                   // Modified Modified READ: all rows so, and no EOLs (T.6)
)

// String returns "MH", "MR" or "MMR".
func (c Coding) String() string {
	if c < MH || c > MMR {
		return fmt.Sprintf("Coding(%d)", int(c))
	}
	return [...]string{MH: "MH", MR: "MR", MMR: "MMR"}[c]
}

// BitOrder says which end of a byte comes first on the line.
type BitOrder int

// The zero BitOrder detects on decoding and means MSBFirst on encoding.
const (
	MSBFirst BitOrder = iota + 1 // netpbm, PDF, TIFF's FillOrder 1
	LSBFirst                     // modems, TIFF's FillOrder 2
)

// String returns "msb" or "lsb".
func (o BitOrder) String() string {
	if o < MSBFirst || o > LSBFirst {
		return fmt.Sprintf("BitOrder(%d)", int(o))
	}
	return [...]string{MSBFirst: "msb", LSBFirst: "lsb"}[o]
}

// Align says where zeros are added to reach a byte boundary.
type Align int

// The zero Align adds none.
const (
	AlignEOL8  Align = iota + 1 // each EOL ends on a byte (T.4's fill)
	AlignEOL16                  // each EOL ends on an even byte
	AlignRows                   // each row starts on a byte (TIFF's Compression 2)
)

// Options say what to write, or what a reader need not find out. A nil *Options
// and the zero value work. The Options that wrote a stream also read it.
type Options struct {
	Coding Coding
	// Width and Height are the size of the page, or 0 to take it from the
	// stream or the image. On decoding, rows past Height are dropped, and
	// missing rows are white and count as damage.
	Width, Height int
	BitOrder      BitOrder

	// Align adds zeros between rows.
	Align Align
	// NoEOL leaves the EOLs, and so the RTC, out of MH, as PDF does.
	NoEOL bool
	// NoEndMark leaves out what follows the last row: the RTC, or MMR's EOFB.
	NoEndMark bool
	// MinRowBits fills each row, with its EOL, to at least this many bits. A
	// receiver that needs 20 ms a row at 14,400 bit/s needs 288.
	MinRowBits int
	// K makes every Kth row of MR one-dimensional. 0 follows the image's
	// resolution: 2 for standard or unknown, 4 for fine, 8 for superfine.
	K int

	// Strict makes damage a *RowError on decoding, instead of repairing it.
	Strict bool
	// Limits bound the size of a decoded page.
	Limits Limits
}

// Format describes how a page was stored.
type Format struct {
	Coding   Coding // zero if the page was not fax-coded
	BitOrder BitOrder
	Width    int
	// WidthGuessed is set when other widths would decode too, as they do for
	// MMR with no code that reaches the right edge. The pixels are right, but
	// the right margin may not be. Options.Width settles it.
	WidthGuessed bool
	EOL          bool // an EOL comes between rows
	AlignedRows  bool // zeros make each row start on a byte
}

// ErrOptions is wrapped by errors about Options that make no sense.
var ErrOptions = errors.New("t4: invalid options")

const maxMinRowBits = 1 << 16

// checked returns a copy of o, or an error if it contradicts itself.
func (o *Options) checked() (Options, error) {
	if o == nil {
		return Options{}, nil
	}
	fillsEOLs := o.Align == AlignEOL8 || o.Align == AlignEOL16 || o.MinRowBits > 0
	var problem string
	switch {
	case o.Coding < 0 || o.Coding > MMR:
		problem = "unknown coding"
	case o.BitOrder < 0 || o.BitOrder > LSBFirst:
		problem = "unknown bit order"
	case o.Align < 0 || o.Align > AlignRows:
		problem = "unknown alignment"
	case min(o.Width, o.Height, o.K, o.MinRowBits, o.Limits.Side) < 0 || o.Limits.Pixels < 0:
		problem = "a number is negative"
	case o.MinRowBits > maxMinRowBits:
		problem = "a row cannot be filled to more than 65536 bits"
	case o.K > 0 && o.Coding != MR:
		problem = "K applies to MR only"
	case o.NoEOL && o.Coding > MH:
		problem = "only MH can leave out its EOLs"
	case fillsEOLs && (o.NoEOL || o.Coding == MMR):
		problem = "fill goes before EOLs, and this stream has none"
	case o.Align == AlignRows && o.Coding == MR:
		problem = "MR can align its EOLs but not its rows"
	default:
		return *o, nil
	}
	return Options{}, fmt.Errorf("%w: %s", ErrOptions, problem)
}
