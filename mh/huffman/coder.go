package huffman

import (
	"errors"
	"io"

	"github.com/t4fax/t4fax/internal/bitio"
)

// Bits is a bit string that grows at its end: the same type as mh.Bits. Its
// field Bytes holds the bits, most significant first, and Len counts them.
type Bits = bitio.Buffer

// Errors of a Coder. Bits that end inside a word give io.ErrUnexpectedEOF.
var (
	ErrSymbol      = errors.New("huffman: the symbol has no code")
	ErrInvalidCode = errors.New("huffman: invalid code")
)

// A Coder turns symbols into bits and back.
type Coder interface {
	// EncodeSymbol appends the code of a symbol to dst.
	EncodeSymbol(dst *Bits, symbol int) error
	// DecodeSymbol reads the code at bit pos of src, and returns its symbol and
	// the position after it.
	DecodeSymbol(src []byte, pos int) (symbol, next int, err error)
}

// Encode returns the codes of a sequence of symbols.
func Encode(c Coder, symbols []int) (Bits, error) {
	var out Bits
	for _, s := range symbols {
		if err := c.EncodeSymbol(&out, s); err != nil {
			return Bits{}, err
		}
	}
	return out, nil
}

// Decode reads n symbols from src.
func Decode(c Coder, src []byte, n int) ([]int, error) {
	if n < 0 || n/8 > len(src) {
		return nil, io.ErrUnexpectedEOF // a symbol takes at least a bit
	}
	symbols := make([]int, n)
	var err error
	for i, pos := 0, 0; i < n; i++ {
		if symbols[i], pos, err = c.DecodeSymbol(src, pos); err != nil {
			return nil, err
		}
	}
	return symbols, nil
}
