package huffman

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"

	"github.com/t4fax/t4fax/internal/bitio"
)

// MaxLen is the length of the longest word that a Code can hold.
const MaxLen = 32

// ErrLengths means that no Huffman code has the given lengths.
var ErrLengths = errors.New("huffman: invalid code lengths")

// A Code is a canonical prefix code: its words count up, the shorter first and
// those of one length by symbol. So the lengths alone define it. It is a
// [Coder], and safe for concurrent use.
type Code struct {
	lengths []uint8
	words   []uint32
	sorted  []int           // the symbols in the order of their words
	count   [MaxLen + 1]int // of words, by length
}

// NewCode returns the canonical code in which symbol s has a word of lengths[s]
// bits, or none for 0. The words must fill the code space, as those of a Huffman
// tree do, unless there is just one, of one bit, or none.
func NewCode(lengths []uint8) (*Code, error) {
	c := &Code{lengths: slices.Clone(lengths), words: make([]uint32, len(lengths))}
	var space uint64
	for _, n := range lengths {
		if n > MaxLen {
			return nil, fmt.Errorf("%w: %d bits is over the limit of %d", ErrLengths, n, MaxLen)
		} else if n > 0 {
			c.count[n]++
			space += 1 << (MaxLen - n)
		}
	}
	var word [MaxLen + 1]uint32
	var index [MaxLen + 2]int
	for n := 1; n <= MaxLen; n++ {
		word[n] = (word[n-1] + uint32(c.count[n-1])) << 1
		index[n+1] = index[n] + c.count[n]
	}
	used := index[MaxLen+1]
	if space != 1<<MaxLen && (used > 1 || used != c.count[1]) {
		return nil, fmt.Errorf("%w: the words overlap or leave gaps", ErrLengths)
	}
	c.sorted = make([]int, used)
	for s, n := range lengths {
		if n > 0 {
			c.words[s], c.sorted[index[n]] = word[n], s
			word[n]++
			index[n]++
		}
	}
	return c, nil
}

// Symbols returns the size of the alphabet, unused symbols included.
func (c *Code) Symbols() int { return len(c.lengths) }

// Word returns the code of a symbol in the low n bits. n is 0 if it has none.
func (c *Code) Word(symbol int) (word uint32, n int) {
	if symbol < 0 || symbol >= len(c.lengths) {
		return 0, 0
	}
	return c.words[symbol], int(c.lengths[symbol])
}

// EncodeSymbol implements [Coder].
func (c *Code) EncodeSymbol(dst *Bits, symbol int) error {
	word, n := c.Word(symbol)
	if n == 0 {
		return fmt.Errorf("%w: %d", ErrSymbol, symbol)
	}
	dst.Append(uint64(word), n)
	return nil
}

// DecodeSymbol implements [Coder].
func (c *Code) DecodeSymbol(src []byte, pos int) (symbol, next int, err error) {
	window := bitio.Peek(src, pos)
	var first uint64 // the first word of length n
	for n, index := 1, 0; index < len(c.sorted); n++ {
		if pos+n > len(src)*8 {
			return 0, pos, io.ErrUnexpectedEOF
		}
		if rank := window>>(64-n) - first; rank < uint64(c.count[n]) {
			return c.sorted[index+int(rank)], pos + n, nil
		}
		first, index = (first+uint64(c.count[n]))<<1, index+c.count[n]
	}
	return 0, pos, ErrInvalidCode
}

// AppendBinary appends the stored form of c to dst: the number of symbols as a
// uvarint, a byte that gives the bits of one length, and the lengths, most
// significant bit first and padded with zeros to a byte. It never fails.
func (c *Code) AppendBinary(dst []byte) ([]byte, error) {
	width := 1
	for _, n := range c.lengths {
		width = max(width, bits.Len8(n))
	}
	out := Bits{Bytes: append(binary.AppendUvarint(dst, uint64(len(c.lengths))), byte(width))}
	for _, n := range c.lengths {
		out.Append(uint64(n), width)
	}
	return out.Bytes, nil
}

// ParseCode reads what [Code.AppendBinary] wrote from the start of src. It
// returns the code and the rest of src.
func ParseCode(src []byte) (c *Code, rest []byte, err error) {
	symbols, n := binary.Uvarint(src)
	if n == 0 || n == len(src) {
		return nil, nil, io.ErrUnexpectedEOF
	}
	if n < 0 || src[n] < 1 || int(src[n]) > bits.Len8(MaxLen) {
		return nil, nil, fmt.Errorf("%w: bad header", ErrLengths)
	}
	width, src := int(src[n]), src[n+1:]
	if symbols > uint64(len(src))*8/uint64(width) {
		return nil, nil, io.ErrUnexpectedEOF
	}
	lengths := make([]uint8, symbols)
	for s := range lengths {
		lengths[s] = uint8(bitio.Peek(src, s*width) >> (64 - width))
	}
	if c, err = NewCode(lengths); err != nil {
		return nil, nil, err
	}
	return c, src[(len(lengths)*width+7)/8:], nil
}
