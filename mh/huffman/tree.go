// Package huffman builds and uses Huffman codes for any symbols.
//
// Symbols are the numbers from 0, and a slice of weights says how often each
// occurs; [Count] makes both from a sequence of anything ordered.
//
//   - [Build] makes the optimal [Tree] by Huffman's greedy method.
//   - [LimitedLengths] finds the best code with no word over a given length.
//   - [Code] is the canonical code for such lengths, and has a stored form.
//   - [Adaptive] codes in one pass and sends no table.
//
// A symbol of weight 0 gets no code. A lone symbol gets the code "0", since a
// decoder could not count words of no bits. With no symbols, all costs are 0.
package huffman

import (
	"cmp"
	"container/heap"
	"errors"
	"math/bits"
)

// ErrOverflow means that a total of weights or bits does not fit a uint64.
var ErrOverflow = errors.New("huffman: the weights are too large to add up")

// A Node is a leaf, or has both children.
type Node struct {
	Weight    uint64
	Symbol    int // of a leaf; -1 in any other node
	Zero, One *Node

	age int // the order of making, which breaks ties
}

// A Tree is an optimal prefix code.
type Tree struct {
	Root *Node // nil if no symbol has weight
	// Cost is the length of the coded message in bits: the sum over the symbols
	// of weight times code length.
	Cost uint64

	symbols int
}

// Build returns the Huffman tree of the weights, in O(n log n) time. It joins
// the two lightest trees until one is left. Among equals it takes leaves first,
// by symbol, and then the older tree, which keeps the longest code short.
func Build(weights []uint64) (*Tree, error) {
	t := &Tree{symbols: len(weights)}
	var trees forest
	for s, w := range weights {
		if w > 0 {
			trees = append(trees, &Node{Weight: w, Symbol: s, age: s})
		}
	}
	if len(trees) == 0 {
		return t, nil
	} else if len(trees) == 1 {
		t.Cost = trees[0].Weight
	}
	heap.Init(&trees)
	for age := len(weights); len(trees) > 1; age++ {
		zero, one := heap.Pop(&trees).(*Node), heap.Pop(&trees).(*Node)
		weight, over1 := bits.Add64(zero.Weight, one.Weight, 0)
		cost, over2 := bits.Add64(t.Cost, weight, 0) // each symbol below gains a bit
		if over1+over2 > 0 {
			return nil, ErrOverflow
		}
		t.Cost = cost
		heap.Push(&trees, &Node{Weight: weight, Symbol: -1, Zero: zero, One: one, age: age})
	}
	t.Root = trees[0]
	return t, nil
}

// Codes returns each symbol's path from the root as zeros and ones, or "" for a
// symbol that is not in the tree. They are strings because a path can be longer
// than 64 bits.
func (t *Tree) Codes() []string {
	codes := make([]string, t.symbols)
	var walk func(n *Node, path string)
	walk = func(n *Node, path string) {
		if n.Zero == nil {
			codes[n.Symbol] = cmp.Or(path, "0")
			return
		}
		walk(n.Zero, path+"0")
		walk(n.One, path+"1")
	}
	if t.Root != nil {
		walk(t.Root, "")
	}
	return codes
}

// Lengths returns the length of each symbol's code, or 0 if it has none.
func (t *Tree) Lengths() []uint8 {
	lengths := make([]uint8, t.symbols)
	for s, code := range t.Codes() {
		lengths[s] = uint8(len(code))
	}
	return lengths
}

// forest is a heap of trees, the lightest on top.
type forest []*Node

func (f forest) Len() int      { return len(f) }
func (f forest) Swap(i, j int) { f[i], f[j] = f[j], f[i] }
func (f *forest) Push(n any)   { *f = append(*f, n.(*Node)) }

func (f forest) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(f[i].Weight, f[j].Weight), f[i].age-f[j].age) < 0
}

func (f *forest) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
