package report

import (
	"cmp"
	"fmt"
	"html"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/t4fax/t4fax/mh"
	"github.com/t4fax/t4fax/mh/huffman"
	"github.com/t4fax/t4fax/t4/custom"
)

// A Tree is a Huffman tree with names for its symbols, and its totals.
type Tree struct {
	Name        string   `json:"name"`
	TotalBits   uint64   `json:"total_bits"`
	FixedBits   uint64   `json:"fixed_bits"`
	EntropyBits float64  `json:"entropy_bits"`
	AverageBits float64  `json:"average_bits"` // a symbol
	Symbols     []Symbol `json:"symbols"`

	root *huffman.Node
}

// A Symbol is a leaf of a Tree. One of weight 0 has no code.
type Symbol struct {
	Symbol string `json:"symbol"`
	Weight uint64 `json:"weight"`
	Code   string `json:"code"`
}

// label makes visible a symbol that would not show, or would act on a terminal.
func (s Symbol) label() string {
	if s.Symbol == " " {
		return "space"
	}
	for _, r := range s.Symbol {
		if !unicode.IsPrint(r) || unicode.IsMark(r) {
			return strings.Trim(strconv.QuoteToASCII(s.Symbol), `"`)
		}
	}
	return s.Symbol
}

// NewTree builds the tree of the named symbols.
func NewTree(name string, symbols []string, weights []uint64) (*Tree, error) {
	tree, err := huffman.Build(weights)
	if err != nil {
		return nil, err
	}
	t := &Tree{Name: name, TotalBits: tree.Cost, AverageBits: tree.AverageLength(), Symbols: []Symbol{}, root: tree.Root}
	if t.FixedBits, err = huffman.FixedCost(weights); err != nil {
		return nil, err
	}
	if t.root != nil {
		t.EntropyBits = huffman.Entropy(weights) * float64(t.root.Weight)
	}
	for i, code := range tree.Codes() {
		t.Symbols = append(t.Symbols, Symbol{symbols[i], weights[i], code})
	}
	return t, nil
}

// RunTrees builds the trees of the white and the black runs that occur.
func RunTrees(counts *custom.Counts) ([]*Tree, error) {
	var trees []*Tree
	for color := range counts {
		var names []string
		var weights []uint64
		for s, n := range &counts[color] {
			if n > 0 {
				names, weights = append(names, runName(mh.Symbol(s))), append(weights, n)
			}
		}
		tree, err := NewTree(mh.Color(color).String()+" runs", names, weights)
		if err != nil {
			return nil, err
		}
		trees = append(trees, tree)
	}
	return trees, nil
}

func runName(s mh.Symbol) string {
	if s.Terminating() {
		return strconv.Itoa(s.Run())
	}
	return strconv.Itoa(s.Run()) + "+"
}

func (t *Tree) totals() string {
	return fmt.Sprintf("%s bits; fixed-length %s; entropy %.1f; %.3f bits a symbol",
		grouped(t.TotalBits), grouped(t.FixedBits), t.EntropyBits, t.AverageBits)
}

// WriteTable writes the codes and the totals as text.
func (t *Tree) WriteTable(w io.Writer) {
	fmt.Fprintf(w, "Huffman code for the %s\n\n", t.Name)
	// The symbol comes last, because its width on a terminal depends on its script.
	weightWidth, codeWidth := len("Weight"), len("Code")
	for _, s := range t.Symbols {
		weightWidth, codeWidth = max(weightWidth, len(grouped(s.Weight))), max(codeWidth, len(s.Code))
	}
	fmt.Fprintf(w, "  %*s  %-*s  Symbol\n", weightWidth, "Weight", codeWidth, "Code")
	byWeight := slices.SortedStableFunc(slices.Values(t.Symbols), func(a, b Symbol) int { return cmp.Compare(b.Weight, a.Weight) })
	for _, s := range byWeight {
		fmt.Fprintf(w, "  %*s  %-*s  %s\n", weightWidth, grouped(s.Weight), codeWidth, cmp.Or(s.Code, "-"), s.label())
	}
	fmt.Fprintf(w, "\n  Total: %s\n\n", t.totals())
}

// WriteDrawing draws the tree as text.
func (t *Tree) WriteDrawing(w io.Writer) {
	var draw func(n *huffman.Node, branch, indent string)
	draw = func(n *huffman.Node, branch, indent string) {
		if n.Zero == nil {
			fmt.Fprintf(w, "%s%s (%s)\n", branch, t.Symbols[n.Symbol].label(), grouped(n.Weight))
			return
		}
		fmt.Fprintf(w, "%s(%s)\n", branch, grouped(n.Weight))
		draw(n.Zero, indent+"├─0─", indent+"│   ")
		draw(n.One, indent+"└─1─", indent+"    ")
	}
	if t.root != nil {
		draw(t.root, "  ", "  ")
		fmt.Fprintln(w)
	}
}

// The measures of a drawn tree, in pixels.
const (
	levelWidth = 28
	leafHeight = 18
	charWidth  = 7.3
	treeTop    = 50
	margin     = 12
)

// WriteSVG draws trees side by side, each with its root on the left.
func WriteSVG(w io.Writer, trees []*Tree) {
	var body strings.Builder
	width, height := 0, 0
	for _, t := range trees {
		fmt.Fprintf(&body, `<g transform="translate(%d)">`+"\n", width+margin)
		treeWidth, treeHeight := t.draw(&body)
		body.WriteString("</g>\n")
		width, height = width+treeWidth+2*margin, max(height, treeHeight)
	}
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="monospace" font-size="12">
<rect width="100%%" height="100%%" fill="#fff"/>
%s</svg>
`, width, height, body.String())
}

func (t *Tree) draw(w io.Writer) (width, height int) {
	fmt.Fprintf(w, `<text y="18" font-weight="bold">%s</text><text y="34" fill="#555">%s</text>`+"\n", html.EscapeString(t.Name), t.totals())
	width, height = int(float64(len(t.totals()))*charWidth), treeTop

	// place draws a subtree and returns the height of its root.
	var place func(n *huffman.Node, x int) int
	place = func(n *huffman.Node, x int) int {
		if n.Zero == nil {
			s, y := t.Symbols[n.Symbol], height+leafHeight/2
			label, detail := s.label(), fmt.Sprintf(" ×%s %s", grouped(s.Weight), s.Code)
			fmt.Fprintf(w, `<text x="%d" y="%d"><tspan font-weight="bold">%s</tspan><tspan fill="#555">%s</tspan></text>`+"\n",
				x+4, y+4, html.EscapeString(label), detail)
			width, height = max(width, x+int(float64(len(label)+len(detail))*charWidth)), height+leafHeight
			return y
		}
		top, bottom := place(n.Zero, x+levelWidth), place(n.One, x+levelWidth)
		y := (top + bottom) / 2
		fmt.Fprintf(w, `<path d="M%d %dH%dV%dH%[1]d" fill="none" stroke="#888"/>`, x+levelWidth, top, x, bottom)
		fmt.Fprintf(w, `<g font-size="9" fill="#0b62a4"><text x="%d" y="%d">0</text><text x="%[1]d" y="%[3]d">1</text></g>`, x+10, top-2, bottom-2)
		fmt.Fprintf(w, `<circle cx="%d" cy="%d" r="3" fill="#444"><title>%s</title></circle>`+"\n", x, y, grouped(n.Weight))
		return y
	}
	if t.root != nil {
		place(t.root, 4)
	}
	return width, height + margin
}
