package custom

import (
	"github.com/t4fax/t4fax/mh"
	"github.com/t4fax/t4fax/mh/huffman"
	"github.com/t4fax/t4fax/t4"
)

// adaptiveTrees change with every symbol, so they cannot use mh's lookup tables.
type adaptiveTrees [2]*huffman.Adaptive

func newAdaptiveTrees() adaptiveTrees {
	return adaptiveTrees{huffman.NewAdaptive(mh.NumSymbols), huffman.NewAdaptive(mh.NumSymbols)}
}

func encodeAdaptive(out *mh.Bits, m *t4.Image) error {
	t := newAdaptiveTrees()
	for row := range rowsOf(m, m.Rect.Min.Y) {
		x := int32(0)
		for i, end := range row {
			for s := range mh.Symbols(int(end - x)) {
				if err := t[i&1].EncodeSymbol(out, int(s)); err != nil {
					return err
				}
			}
			x = end
		}
	}
	return nil
}

// decodeRow is a rowDecoder.
func (t adaptiveTrees) decodeRow(dst mh.Row, src []byte, pos, width int) (mh.Row, int, error) {
	for row, x := dst[:0], 0; ; {
		n, next, err := t[len(row)&1].DecodeSymbol(src, pos)
		if err != nil {
			return row, pos, err
		}
		s := mh.Symbol(n)
		switch x, pos = x+s.Run(), next; {
		case x > width:
			return row, pos, mh.ErrLongRow
		case s.Terminating() && x == width:
			return append(row, int32(x)), pos, nil
		case s.Terminating():
			row = row.EndRun(int32(x))
		}
	}
}
