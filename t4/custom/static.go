package custom

import (
	"github.com/t4fax/t4fax/mh"
	"github.com/t4fax/t4fax/mh/huffman"
	"github.com/t4fax/t4fax/t4"
)

// trees are a page's codes for white and for black.
type trees [2]*huffman.Code

// Table returns the codes that the Static method gives a page with these
// Counts: the best that are no longer than mh.MaxCodeLen.
func (c *Counts) Table() (*mh.Table, error) {
	t, err := c.trees()
	if err != nil {
		return nil, err
	}
	return t.table(), nil
}

func (c *Counts) trees() (t trees, err error) {
	for color := range c {
		lengths, err := huffman.LimitedLengths(c[color][:], mh.MaxCodeLen)
		if err != nil {
			return t, err
		}
		if t[color], err = huffman.NewCode(lengths); err != nil {
			return t, err
		}
	}
	return t, nil
}

func (t trees) table() *mh.Table {
	var table mh.Table
	for color, code := range t {
		for s := range table[color] {
			word, n := code.Word(s)
			table[color][s] = mh.Code{Bits: uint16(word), Len: uint8(n)}
		}
	}
	return &table
}

// encodeStatic appends a page's trees and then its runs. It returns the bits
// that the trees take.
func encodeStatic(out *mh.Bits, m *t4.Image) (treeBits int64, err error) {
	cache := rowCaches.Get().(*rowCache)
	defer rowCaches.Put(cache)
	t, err := cache.count(m).trees()
	if err != nil {
		return 0, err
	}
	start := out.Len()
	for _, code := range t {
		if out.Bytes, err = code.AppendBinary(out.Bytes); err != nil {
			return 0, err
		}
	}
	treeBits = out.Len() - start
	encoder, err := mh.NewEncoder(t.table())
	if err != nil {
		return 0, err
	}
	for row := range cache.rows(m) {
		if err := encoder.EncodeRow(out, row); err != nil {
			return 0, err
		}
	}
	return treeBits, nil
}

// A rowDecoder has the form of [mh.Decoder.DecodeRow].
type rowDecoder func(dst mh.Row, src []byte, pos, width int) (mh.Row, int, error)

// readTrees returns a decoder for the trees that body starts with, and the rest.
func readTrees(body []byte) (decode rowDecoder, rest []byte, err error) {
	var t trees
	for color := range t {
		if t[color], body, err = huffman.ParseCode(body); err != nil {
			return nil, nil, err
		} else if t[color].Symbols() != mh.NumSymbols {
			return nil, nil, mh.ErrTable
		}
	}
	decoder, err := mh.NewDecoder(t.table())
	if err != nil {
		return nil, nil, err
	}
	return decoder.DecodeRow, body, nil
}
