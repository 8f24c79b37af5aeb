package custom

import (
	"iter"
	"sync"

	"github.com/t4fax/t4fax/mh"
	"github.com/t4fax/t4fax/t4"
)

// Counts says how often each of T.4's symbols occurs on a page, by colour.
type Counts [2][mh.NumSymbols]uint64

// Count returns the Counts of a page.
func Count(m *t4.Image) (*Counts, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	c := new(Counts)
	for row := range rowsOf(m, m.Rect.Min.Y) {
		c.add(row)
	}
	return c, nil
}

func (c *Counts) add(row mh.Row) {
	x := int32(0)
	for i, end := range row {
		counts, run := &c[i&1], int(end-x)
		if x = end; run < mh.NumSymbols && mh.Symbol(run).Terminating() {
			counts[run]++
			continue
		}
		for s := range mh.Symbols(run) {
			counts[s]++
		}
	}
}

// cost returns the bits that the counted symbols take in a table's codes.
func (c *Counts) cost(t *mh.Table) (bits int64) {
	for color := range c {
		for s, n := range &c[color] {
			bits += int64(n) * int64(t[color][s].Len)
		}
	}
	return bits
}

// rowsOf yields the runs of each row from y down, in one reused buffer.
func rowsOf(m *t4.Image, y int) iter.Seq[mh.Row] {
	return func(yield func(mh.Row) bool) {
		var row mh.Row
		for ; y < m.Rect.Max.Y; y++ {
			if row = mh.Extract(row, m.Row(y), m.Rect.Dx()); !yield(row) {
				return
			}
		}
	}
}

// A rowCache keeps the runs from the counting pass for the coding pass, as far
// as maxCachedRuns allows.
type rowCache struct {
	runs mh.Row
	ends []int // of each row, in runs
}

const maxCachedRuns = 1 << 21

var rowCaches = sync.Pool{New: func() any { return new(rowCache) }}

// count returns the Counts of m, and fills the cache.
func (k *rowCache) count(m *t4.Image) *Counts {
	k.runs, k.ends = k.runs[:0], k.ends[:0]
	c := new(Counts)
	for row := range rowsOf(m, m.Rect.Min.Y) {
		if c.add(row); len(k.runs) < maxCachedRuns {
			k.runs = append(k.runs, row...)
			k.ends = append(k.ends, len(k.runs))
		}
	}
	return c
}

// rows yields the runs of each row of the page that was counted.
func (k *rowCache) rows(m *t4.Image) iter.Seq[mh.Row] {
	return func(yield func(mh.Row) bool) {
		start := 0
		for _, end := range k.ends {
			if !yield(k.runs[start:end]) {
				return
			}
			start = end
		}
		rowsOf(m, m.Rect.Min.Y+len(k.ends))(yield)
	}
}
