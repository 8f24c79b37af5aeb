package huffman

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// Count returns the distinct values of a message in order, how often each
// occurs, and the message as indexes into them.
func Count[T cmp.Ordered](message []T) (alphabet []T, weights []uint64, symbols []int) {
	alphabet = slices.Clone(message)
	slices.Sort(alphabet)
	alphabet = slices.CompactFunc(alphabet, func(a, b T) bool { return cmp.Compare(a, b) == 0 })
	weights, symbols = make([]uint64, len(alphabet)), make([]int, len(message))
	for i, v := range message {
		symbols[i], _ = slices.BinarySearch(alphabet, v)
		weights[symbols[i]]++
	}
	return alphabet, weights, symbols
}

// Entropy returns the bits a symbol that no code can beat on average.
func Entropy(weights []uint64) float64 {
	total, entropy := sum(weights), 0.0
	for _, w := range weights {
		if w > 0 {
			entropy += float64(w) / total * math.Log2(total/float64(w))
		}
	}
	return entropy
}

// AverageLength returns the bits a symbol that t takes on average.
func (t *Tree) AverageLength() float64 {
	if t.Root == nil {
		return 0
	}
	return float64(t.Cost) / float64(t.Root.Weight)
}

// FixedCost returns the length of the message in bits if all the symbols that
// occur in it have codes of the same length, which is at least 1.
func FixedCost(weights []uint64) (uint64, error) {
	var total, used uint64
	for _, w := range weights {
		var over uint64
		if total, over = bits.Add64(total, w, 0); over > 0 {
			return 0, ErrOverflow
		}
		used += min(w, 1)
	}
	over, cost := bits.Mul64(total, uint64(bits.Len64(max(used, 2)-1)))
	if over > 0 {
		return 0, ErrOverflow
	}
	return cost, nil
}

func sum(weights []uint64) (total float64) {
	for _, w := range weights {
		total += float64(w)
	}
	return total
}
