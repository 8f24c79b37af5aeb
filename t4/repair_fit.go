package t4

import (
	"math/bits"
	"slices"

	"github.com/t4fax/t4fax/mh"
)

// A fit scores runs by how well they go with the good rows above and below.
// True runs end near a change of a neighbour and seldom cover pixels at which
// both have the other colour. Misread runs do neither. A score is about twice
// the logarithm of the odds that a run is true.
type fit struct {
	above, below mh.Row
	either, both inkIndex // where a neighbour is black, and where both are
	blend        mh.Row   // the best guess at the row without its bits
}

// edgeScores is by the distance of a run's end from the nearest like change.
var edgeScores = [...]int{3, 2, 0, -1, -2}

// set takes the neighbours. below is nil if there is none.
func (f *fit) set(above, below mh.Row) {
	if below == nil {
		below = above
	}
	f.above, f.below = append(f.above[:0], above...), append(f.below[:0], below...)
	f.either.row, f.both.row, f.blend = f.either.row[:0], f.both.row[:0], f.blend[:0]

	width := int32(above.Width())
	for x, a, b := int32(0), 0, 0; x < width; {
		for above[a] <= x {
			a++
		}
		for below[b] <= x {
			b++
		}
		end := min(above[a], below[b])
		f.either.row = paintFrom(f.either.row, x, mh.Color((a|b)&1))
		f.both.row = paintFrom(f.both.row, x, mh.Color(a&b&1))
		if (a^b)&1 == 0 {
			f.blend = paintFrom(f.blend, x, mh.Color(a&1))
		} else if middle := (x + end + 1) / 2; middle < end {
			// The neighbours disagree: put the change halfway between theirs.
			next := b
			if above[a] > below[b] {
				next = a
			}
			f.blend = paintFrom(f.blend, middle, mh.Color(next&1))
		}
		x = end
	}
	f.blend = append(f.blend, width)
	f.either.index(width)
	f.both.index(width)
}

// paintFrom makes a row that is being built have a colour from x on.
func paintFrom(row mh.Row, x int32, c mh.Color) mh.Row {
	if mh.Color(len(row)&1) == c {
		return row
	}
	return row.EndRun(x)
}

// copyFrom makes a row that is being built equal src from one pixel to another.
func copyFrom(row, src mh.Row, from, to int32) mh.Row {
	i, _ := slices.BinarySearch(src, from+1)
	for x := from; x < to; x, i = src[i], i+1 {
		row = paintFrom(row, x, mh.Color(i&1))
	}
	return row
}

// run scores the run of a colour from one pixel up to another.
func (f *fit) run(from, to int32, c mh.Color) int {
	if from == to && from > 0 {
		return -8 // no coder writes an empty run inside a row
	}
	against := f.both.before(to) - f.both.before(from)
	if c == mh.Black {
		against = to - from - (f.either.before(to) - f.either.before(from))
	}
	score := -2 * bits.Len32(uint32(against))
	if int(to) < f.above.Width() {
		distance := min(nearestEnd(f.above, to, c), nearestEnd(f.below, to, c))
		score += edgeScores[min(int(distance), len(edgeScores)-1)]
	}
	return score
}

func (f *fit) row(row mh.Row) int {
	score, x := 0, int32(0)
	for i, end := range row {
		score += f.run(x, end, mh.Color(i&1))
		x = end
	}
	return score
}

// nearestEnd returns the distance from x to the nearest end of a run of colour c.
func nearestEnd(row mh.Row, x int32, c mh.Color) int32 {
	i, _ := slices.BinarySearch(row, x)
	if mh.Color(i&1) != c {
		i++
	}
	distance := int32(unbounded)
	if i < len(row) {
		distance = row[i] - x
	}
	if i >= 2 {
		distance = min(distance, x-row[i-2])
	}
	return distance
}

// An inkIndex counts the black pixels of a row up to any point.
type inkIndex struct {
	row  mh.Row
	sums []int32 // the black pixels up to the end of each run
}

// index completes k.row and sums it.
func (k *inkIndex) index(width int32) {
	k.row, k.sums = append(k.row, width), k.sums[:0]
	var sum int32
	for i, end := range k.row {
		if i&1 == 1 {
			sum += end - k.row[i-1]
		}
		k.sums = append(k.sums, sum)
	}
}

func (k *inkIndex) before(x int32) int32 {
	i, _ := slices.BinarySearch(k.row, x)
	return k.sums[i] - int32(i&1)*(k.row[i]-x)
}
