package t4

import "github.com/t4fax/t4fax/internal/bitio"

const (
	flipsPerRow = 1536    // positions tried
	flipBudget  = 1 << 29 // bits decoded for a page
	scoringWork = 128     // what scoring a run costs, in bits decoded
	// A flip may fit worse than a splice and still win: by flipMargin, and by one
	// more for so many bits. A splice drops what fits badly, and true rows have
	// some of that, such as the feet of a line of letters.
	flipMargin    = 16
	bitsPerMargin = 5
	// In MR, each row that decodes against the mended one speaks for it, the
	// more so the longer it is.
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
		last = min(last, max(rival.head.bit+flipsPerRow/2, from+flipsPerRow))
	}
	best := rival.score - flipMargin - rival.end.bits()/bitsPerMargin
	for at := max(from, last-flipsPerRow); at < last && *work < flipBudget; at++ {
		bitio.Flip(s.src, at)
		score, end, valid := m.tryRow(s, from, rival.end.one)
		bitio.Flip(s.src, at)
		*work += m.scan.pos - from + len(s.row)
		if !valid {
			continue
		}
		if at >= end {
			return at, true // a whole row and all but one bit of its EOL are no accident
		}
		if *work += scoringWork * len(m.scan.row); score > best {
			bit, best, ok = at, score, true
		}
	}
	return bit, ok
}

// tryRow reads an EOL and a row that starts before a given bit. If those are
// valid, it returns the row's score and end.
func (m *mender) tryRow(s *scanner, from, before int) (score, end int, ok bool) {
	t := &m.scan
	t.start(s.Format, s.src, from)
	if s.Coding == MR {
		t.row = append(t.row[:0], s.row...)
	}
	if t.skipEOLs() != 1 || t.pos > before || t.readRow() != nil {
		return 0, 0, false
	}
	score, end = m.fit.row(t.row), t.pos
	for i := 0; i < maxFollowers && t.skipEOLs() == 1 && !t.oneD; i++ {
		start := t.pos
		if t.readRow() != nil {
			return score - followerScore, end, true
		}
		score += followerScore + (t.pos-start)/2
	}
	return score, end, true
}
