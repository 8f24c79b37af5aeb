package t4

import (
	"math"
	"slices"
	"sort"

	"github.com/t4fax/t4fax/mh"
)

// The runs before a hit are right. After it the codes fall back into step, so
// the last runs are right too, when laid out from the right margin:
//
//	|----- head ----->     gap     <------- tail -------|
//
// A splice keeps the head and the tail that fit best, and fills the gap from the
// neighbours. If the hit took EOLs with it, they belong to different rows.
type splice struct {
	head  head
	runs  mh.Row // the head's
	tail  mh.Row // a whole row, of which only the tail counts
	tailX int32  // where the tail starts
	count int    // of rows
	score int    // the fit of head and tail
	cost  float64
	end   segment
}

// A head is the first runs of a row.
type head struct {
	runs  int
	bit   int // where their codes end
	x     int32
	score int
}

// A tail is the runs that decode from some bit and colour up to the EOL.
type tail struct {
	x     int32 // where the first starts, or -1 if the codes do not get there
	next  int32 // the index of the tail after that run, or -1 at the EOL
	score int32
}

const (
	maxTailBits = 1 << 14 // bounds the work for a row
	maxTailRun  = 1 << 13
	maxLostRows = 64

	// Costs are in the units of fit.
	joinCost  = 6 // of supposing that a hit took an EOL
	extraCost = 2 // of each further EOL
	splitCost = 4 // of supposing that it made one
)

// bestSplice explains a bad segment as one row or several, or as the first part
// of a row that a false EOL has split.
func (m *mender) bestSplice(s *scanner, p *pageState, seg segment, c context) splice {
	if s.Coding == MR {
		return m.spliceMR(s, p, seg, c)
	}
	length := expectLength(p.rowBits, c.belowBits)
	if seg.one == s.end() {
		length = rowLength{}
	}
	best := m.splice(s, seg, length)
	if c.split != (segment{}) && length.cost(1, c.split.bits()) <= length.cost(1, seg.bits())+1 {
		second := m.splice(s, segment{seg.one + 1, c.split.zeros, c.split.one}, length)
		if joined := m.splice(s, c.split, length); joined.count == 1 && joined.cost+splitCost < best.cost+second.cost+joinCost {
			return joined
		}
	}
	return best
}

// spliceMR is bestSplice for MR. Its rows vary too much in length to count by,
// but every Kth is one-dimensional.
func (m *mender) spliceMR(s *scanner, p *pageState, seg segment, c context) splice {
	const mostLost = 2
	lost := 0
	if p.k > 1 && c.toKeyRow >= 0 {
		lost = (p.k - (p.rows-p.keyRow+1+c.toKeyRow)%p.k) % p.k
	}
	if lost > mostLost && lost == p.k-1 && c.split != (segment{}) {
		seg = c.split // not many rows too few, but one too many
	}
	best := m.headOnly(s.partial)
	if s.oneD {
		best = m.splice(s, seg, rowLength{})
	}
	if best.end = seg; lost <= mostLost && seg.bits() >= (lost+1)*(eolLen+2) {
		best.count += lost
	}
	return best
}

// A rowLength is what the neighbours suggest for a row's length in bits. A line
// error changes bits but not their number, so this counts the rows of a segment.
// The zero value means that there is one row.
type rowLength struct {
	mean, spread float64
	mostRows     int
}

func expectLength(above, below int) rowLength {
	most := maxLostRows
	if above == 0 || below == 0 { // one neighbour is too little to go by for long
		above, below, most = max(above, below), max(above, below), 2
	}
	mean := float64(above+below) / 2
	return rowLength{mean, 2 + mean/10 + math.Abs(float64(above-below))/2, most}
}

// cost returns how unlikely it is that so many rows take so many bits.
func (l rowLength) cost(rows, bits int) float64 {
	if l.mean == 0 {
		return 0
	}
	n := float64(rows)
	return 8 * math.Log1p(math.Abs(float64(bits)-n*l.mean)/(l.spread*math.Sqrt(n)))
}

// headOnly keeps the first runs of a row whose end cannot be read.
func (m *mender) headOnly(runs mh.Row) splice {
	var h, best head
	for i, x := range runs {
		h = head{runs: i + 1, x: x, score: h.score + m.fit.run(h.x, x, mh.Color(i&1))}
		if h.score >= best.score {
			best = h
		}
	}
	width := int32(m.fit.above.Width())
	return splice{head: best, runs: slices.Clone(runs), tailX: width, count: 1, score: best.score}
}

// splice finds the best head and tail of a one-dimensional segment.
func (m *mender) splice(s *scanner, seg segment, length rowLength) splice {
	runs, heads, bestUpTo := m.findHeads(s, seg)
	first := m.findTails(s, seg)

	// In one row, head and tail must not overlap, in bits or in pixels. In two,
	// only the bits count. No tail at all is always possible.
	type choice struct{ head, tail, score int }
	all := bestUpTo[len(heads)-1]
	one := choice{all, -1, heads[all].score}
	several := one
	for i, h := 0, 0; i < len(m.tails); i++ {
		t := m.tails[i]
		for h+1 < len(heads) && heads[h+1].bit <= first+i/2 {
			h++
		}
		if t.x < 0 {
			continue
		}
		if c := (choice{bestUpTo[h], i, heads[bestUpTo[h]].score + int(t.score)}); c.score > several.score {
			several = c
		}
		left := bestUpTo[sort.Search(h, func(k int) bool { return heads[k+1].x > t.x })]
		if c := (choice{left, i, heads[left].score + int(t.score)}); c.score > one.score {
			one = c
		}
	}

	best, count, cost := one, 1, length.cost(1, seg.bits())-float64(one.score)
	// Codes that reach the EOL without filling one row are not two.
	if last := heads[len(heads)-1]; length.mean > 0 && (last.bit < seg.zeros || int(last.x) >= s.Width) {
		n := min(max(int(math.Round(float64(seg.bits())/length.mean)), 2), length.mostRows)
		if c := length.cost(n, seg.bits()) + joinCost + extraCost*math.Log2(float64(n-1)) - float64(several.score); c < cost {
			best, count, cost = several, n, c
		}
	}
	result := splice{head: heads[best.head], runs: runs, tailX: int32(s.Width), count: count, score: best.score, cost: cost, end: seg}
	if best.tail >= 0 {
		result.tailX = m.tails[best.tail].x
		for i := int32(best.tail); m.tails[i].next >= 0; i = m.tails[i].next {
			if m.tails[i].x < int32(s.Width) {
				result.tail = paintFrom(result.tail, m.tails[i].x, mh.Color(i&1))
			}
		}
		result.tail = append(result.tail, int32(s.Width))
	}
	return result
}

// findHeads decodes a segment from its start, as far as it goes. bestUpTo[i] is
// the index of the best head of at most i runs.
func (m *mender) findHeads(s *scanner, seg segment) (runs mh.Row, heads []head, bestUpTo []int) {
	h := head{bit: seg.start}
	if s.AlignedRows {
		h.bit += -h.bit & 7
	}
	for best := 0; ; {
		if heads = append(heads, h); h.score >= heads[best].score {
			best = h.runs
		}
		bestUpTo = append(bestUpTo, best)
		color := mh.Color(h.runs & 1)
		run, next, err := runDecoder().DecodeRun(s.src, h.bit, color, s.Width-int(h.x))
		if err != nil || h.bit >= seg.zeros || int(h.x) == s.Width {
			return runs, heads, bestUpTo
		}
		x := h.x + int32(run)
		h = head{h.runs + 1, next, x, h.score + m.fit.run(h.x, x, color)}
		runs = append(runs, x)
	}
}

// findTails works back from the EOL and fills m.tails with an entry for each bit
// and colour. It returns the bit of the first entry.
func (m *mender) findTails(s *scanner, seg segment) (first int) {
	m.tails = m.tails[:0]
	if seg.one == s.end() {
		return seg.start // cut off: where the bits end is not the margin
	}
	const mostTrailingZeros = 3 // of any run code
	last := min(seg.zeros+mostTrailingZeros, seg.one-eolZeros)
	first = max(seg.start, last-maxTailBits)
	m.tails = slices.Grow(m.tails, 2*(last-first+1))[:2*(last-first+1)]
	for i := len(m.tails) - 1; i >= 0; i-- {
		bit, color := first+i/2, mh.Color(i&1)
		if bit >= seg.zeros {
			m.tails[i] = tail{x: int32(s.Width), next: -1}
			continue
		}
		m.tails[i] = tail{x: -1}
		run, after, err := runDecoder().DecodeRun(s.src, bit, color, maxTailRun)
		if err != nil || after > last {
			continue
		}
		next := 2*(after-first) + int(color^1)
		if t := m.tails[next]; t.x >= int32(run) {
			x := t.x - int32(run)
			m.tails[i] = tail{x, int32(next), t.score + int32(m.fit.run(x, t.x, color))}
		}
	}
	return first
}

// rows draws the rows of a splice.
func (sp splice) rows(f *fit) []mh.Row {
	width := int32(f.blend.Width())
	rows := make([]mh.Row, sp.count)
	for i := range rows {
		var row mh.Row
		gapFrom, gapTo := int32(0), width
		if i == 0 {
			for k, end := range sp.runs[:sp.head.runs] {
				if end > gapFrom {
					row, gapFrom = paintFrom(row, gapFrom, mh.Color(k&1)), end
				}
			}
		}
		if i == len(rows)-1 {
			gapTo = sp.tailX
		}
		row = copyFrom(row, f.blend, gapFrom, gapTo)
		rows[i] = append(copyFrom(row, sp.tail, gapTo, width), width)
	}
	return rows
}
