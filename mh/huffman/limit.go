package huffman

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// LimitedLengths returns the code lengths of the cheapest prefix code in which
// no word is longer than limit bits, so that one table lookup can decode it.
// It uses Larmore and Hirschberg's package-merge, in O(n·limit) time.
func LimitedLengths(weights []uint64, limit int) ([]uint8, error) {
	used := make([]int, 0, len(weights))
	for s, w := range weights {
		if w > 0 {
			used = append(used, s)
		}
	}
	n := len(used)
	if limit < 1 || limit > MaxLen || uint64(n) > 1<<limit {
		return nil, fmt.Errorf("%w: %d symbols cannot be limited to %d bits", ErrLengths, n, limit)
	}
	lengths := make([]uint8, len(weights))
	if n == 1 {
		lengths[used[0]] = 1
	}
	if n <= 1 {
		return lengths, nil
	}
	slices.SortFunc(used, func(a, b int) int {
		if weights[a] == weights[b] {
			return a - b
		}
		return cmp.Compare(weights[a], weights[b])
	})

	// From the deepest level up, pair off the items of a level into packages and
	// merge those with the symbols, to make the level above. The top level needs
	// 2n-2 items, and no level more.
	size := 2*n - 2
	isSymbol := make([]bool, limit*size)
	level, below := make([]uint64, 0, size), make([]uint64, 0, size)
	for depth := limit - 1; depth >= 0; depth-- {
		level, below = below[:0], level
		for s, p := 0, 0; len(level) < size && (s < n || p+1 < len(below)); {
			pack := uint64(math.MaxUint64)
			if p+1 < len(below) {
				pack = saturatingAdd(below[p], below[p+1])
			}
			if s < n && weights[used[s]] <= pack {
				isSymbol[depth*size+len(level)] = true
				level, s = append(level, weights[used[s]]), s+1
			} else {
				level, p = append(level, pack), p+2
			}
		}
	}
	var cost uint64
	for _, w := range level {
		cost = saturatingAdd(cost, w)
	}
	if cost == math.MaxUint64 {
		return nil, ErrOverflow
	}

	// A symbol is one bit longer for each level at which it is taken.
	for depth, take := 0, size; take > 0; depth++ {
		symbols := 0
		for _, is := range isSymbol[depth*size:][:take] {
			if is {
				lengths[used[symbols]]++
				symbols++
			}
		}
		take = 2 * (take - symbols)
	}
	return lengths, nil
}

func saturatingAdd(a, b uint64) uint64 {
	total, over := bits.Add64(a, b, 0)
	return total | -over
}
