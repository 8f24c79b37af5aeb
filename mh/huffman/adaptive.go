package huffman

import (
	"fmt"
	"io"
	"math/bits"

	"github.com/t4fax/t4fax/internal/bitio"
)

// Adaptive is a [Coder] that learns its tree from the symbols so far, by
// Vitter's algorithm. Encoder and decoder each start with a new one and stay in
// step, so no table is sent.
//
// A symbol that is new is sent as the code of an escape leaf of weight 0, then
// as a plain number of as many bits as the largest symbol needs.
type Adaptive struct {
	// nodes are in order of falling rank, the root first and the escape last.
	// The nodes at 2i+1 and 2i+2 are siblings, reached by 0 and 1.
	nodes   []adaptiveNode
	parents []int // of each pair of siblings
	leaves  []int // where each symbol is, or 0 before it has occurred
	path    []uint8
}

type adaptiveNode struct {
	// rank is twice the weight, plus one for an inner node: Vitter puts those
	// above the leaves of equal weight.
	rank uint64
	link int // a leaf's symbol, or the place of an inner node's first child
}

func (n adaptiveNode) inner() bool { return n.rank&1 == 1 }

// NewAdaptive returns a coder for the symbols from 0 to n-1.
func NewAdaptive(n int) *Adaptive {
	return &Adaptive{nodes: make([]adaptiveNode, 1), leaves: make([]int, max(n, 0))}
}

func (a *Adaptive) escape() int          { return len(a.nodes) - 1 }
func (a *Adaptive) parent(place int) int { return a.parents[(place-1)/2] }
func (a *Adaptive) plainBits() int       { return bits.Len(uint(max(len(a.leaves), 2) - 1)) }

// EncodeSymbol implements [Coder].
func (a *Adaptive) EncodeSymbol(dst *Bits, symbol int) error {
	if symbol < 0 || symbol >= len(a.leaves) {
		return fmt.Errorf("%w: %d", ErrSymbol, symbol)
	}
	place := a.leaves[symbol]
	isNew := place == 0
	if isNew {
		place = a.escape()
	}
	for a.path = a.path[:0]; place > 0; place = a.parent(place) {
		a.path = append(a.path, uint8(^place&1))
	}
	for i := len(a.path); i > 0; {
		word, n := uint64(0), min(i, 32)
		for range n {
			i--
			word = word<<1 | uint64(a.path[i])
		}
		dst.Append(word, n)
	}
	if isNew {
		dst.Append(uint64(symbol), a.plainBits())
	}
	a.update(symbol)
	return nil
}

// DecodeSymbol implements [Coder].
func (a *Adaptive) DecodeSymbol(src []byte, pos int) (symbol, next int, err error) {
	place, next := 0, pos
	for ; a.nodes[place].inner(); next++ {
		if next >= len(src)*8 {
			return 0, pos, io.ErrUnexpectedEOF
		}
		place = a.nodes[place].link + int(src[next>>3]>>(7-next&7)&1)
	}
	symbol = a.nodes[place].link
	if place == a.escape() {
		symbol = int(bitio.Peek(src, next) >> (64 - a.plainBits()))
		if next += a.plainBits(); next > len(src)*8 {
			return 0, pos, io.ErrUnexpectedEOF
		} else if symbol >= len(a.leaves) || a.leaves[symbol] != 0 {
			return 0, pos, ErrInvalidCode
		}
	}
	a.update(symbol)
	return symbol, next, nil
}

// update adds one to the weight of a symbol and of the nodes above it.
func (a *Adaptive) update(symbol int) {
	place := a.leaves[symbol]
	if place == 0 {
		// The escape becomes the parent of the new leaf and of the next escape.
		parent := a.escape()
		place = parent + 1
		a.nodes[parent] = adaptiveNode{rank: 1, link: place}
		a.nodes = append(a.nodes, adaptiveNode{link: symbol}, adaptiveNode{})
		a.parents = append(a.parents, parent)
		a.leaves[symbol] = place
	}
	leader := place
	for a.nodes[leader-1].rank == a.nodes[place].rank {
		leader--
	}
	a.swap(place, leader)

	// The escape's sibling weighs as much as its parent and would slide past it,
	// so it waits until the parent is heavier.
	waits := leader == a.escape()-1
	if place = leader; waits {
		place = a.parent(place)
	}
	for place > 0 {
		place = a.slideAndIncrement(place)
	}
	a.nodes[0].rank += 2
	if waits {
		a.slideAndIncrement(a.leaves[symbol])
	}
}

// slideAndIncrement moves a node ahead of those that it will outrank, and makes
// it heavier. It returns the inner node whose weight has grown by that.
func (a *Adaptive) slideAndIncrement(place int) int {
	from := place
	a.nodes[place].rank += 2
	for ; place > 1 && a.nodes[place-1].rank < a.nodes[place].rank; place-- {
		a.swap(place, place-1)
	}
	if a.nodes[place].inner() {
		return a.parent(from)
	}
	return a.parent(place)
}

// swap exchanges two subtrees.
func (a *Adaptive) swap(i, j int) {
	a.nodes[i], a.nodes[j] = a.nodes[j], a.nodes[i]
	for _, place := range [...]int{i, j} {
		if n := a.nodes[place]; n.inner() {
			a.parents[(n.link-1)/2] = place
		} else {
			a.leaves[n.link] = place
		}
	}
}
