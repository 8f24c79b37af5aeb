package t4

import "github.com/t4fax/t4fax/internal/bitio"

const (
	flipsPerRow = 512     // positions tried
	flipBudget  = 1 << 28 // bits decoded for a page
	scoringWork = 128     // what scoring a run costs, in bits decoded
	// flipMargin is how much worse than a splice a flip may fit and still win.
	// A splice drops what fits badly, and true rows have some of that.
	flipMargin = 16
	// In MR, each row that decodes against the mended one speaks for it.
	followerScore = 20
	maxFollowers  = 7
)

// bestFlip looks for the one bit whose flip makes a row of the right width, with
// an EOL on each side. That also undoes a hit on an EOL, which joins two rows,
// and a false EOL, which splits one. from is within the zeros of the EOL before
// the row, and rival is the best splice.
func (m *mender) bestFlip(s *scanner, work *int, from, fault int, rival splice) (bit int, ok bool) {
	// The bit cannot be later than the code at fault and an EOL. Codes fall back
	// into step, so it can be much earlier: near where the row stops fitting.
	last := min(fault+2*eolLen+2, s.end())
	if s.oneD {
		last = min(last, max(rival.head.bit, from)+flipsPerRow/2)
	}
	best := rival.score - flipMargin
	for at := max(from, last-flipsPerRow); at < last && *work < flipBudget; at++ {
		bitio.Flip(s.src, at)
		score, valid := m.tryRow(s, from)
		bitio.Flip(s.src, at)
		*work += m.scan.pos - from + len(s.row)
		if !valid {
			continue
		}
		if *work += scoringWork * len(m.scan.row); score > best {
			bit, best, ok = at, score, true
		}
	}
	return bit, ok
}

// tryRow reads an EOL and a row, and scores the row if it is valid.
func (m *mender) tryRow(s *scanner, from int) (score int, ok bool) {
	t := &m.scan
	t.start(s.Format, s.src, from)
	if s.Coding == MR {
		t.row = append(t.row[:0], s.row...)
	}
	if t.skipEOLs() != 1 || t.readRow() != nil {
		return 0, false
	}
	score = m.fit.row(t.row)
	for i := 0; i < maxFollowers && t.skipEOLs() == 1 && !t.oneD; i++ {
		if t.readRow() != nil {
			return score - followerScore, true
		}
		score += followerScore
	}
	return score, true
}
