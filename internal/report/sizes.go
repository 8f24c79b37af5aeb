// Package report lays out comparisons and Huffman trees as text, SVG and HTML.
//
// It builds markup with fmt and html.EscapeString, because html/template would
// add to the start-up of every run of the command.
package report

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/t4/custom"
)

// A line is one coding in a table of sizes.
type line struct {
	name         string
	codes, extra int64
	extraName    string
}

func (l line) total() int64     { return l.codes + l.extra }
func (l line) seconds() float64 { return float64(l.total()) / document.LineRate }

func linesOf(s custom.Sizes) []line {
	return []line{
		{"Raw pixels", s.RawBits, 0, ""},
		{"Fixed-length runs", s.FixedBits, 0, ""},
		{"T.4 MH", s.T4CodeBits, s.T4EOLBits, "EOLs"},
		{"Custom trees", s.CustomCodeBits, s.CustomTreeBits, "trees"},
		{"Adaptive", s.AdaptiveBits, 0, ""},
		{"Entropy of the runs", int64(math.Round(s.EntropyBits)), 0, ""},
		{"T.4 MR", s.MRCodeBits, s.MREOLBits, "EOLs"},
		{"T.6 MMR", s.MMRCodeBits, s.MMREOLBits, "EOFB"},
		{"PNG", s.PNGBits, 0, ""},
	}
}

var headings = [...]any{"Coding", "Code bits", "vs MH", "Other bits", "Total bits", "Ratio", "Seconds"}

func (l line) cells(s custom.Sizes) []any {
	extra := ""
	if l.extra > 0 {
		extra = grouped(l.extra) + " (" + l.extraName + ")"
	}
	ratio := "-"
	if l.total() > 0 {
		ratio = fmt.Sprintf("%.1f:1", float64(s.RawBits)/float64(l.total()))
	}
	return []any{
		l.name, grouped(l.codes), fmt.Sprintf("%.1f%%", 100*float64(l.codes)/float64(s.T4CodeBits)),
		extra, grouped(l.total()), ratio, fmt.Sprintf("%.1f", l.seconds()),
	}
}

// Legend explains the columns of a table of sizes.
const Legend = "vs MH compares the code bits alone. Ratio is raw pixels to total bits. Seconds are total bits at 14,400 bit/s."

// WriteSizes writes a table of sizes as text.
func WriteSizes(w io.Writer, title string, s custom.Sizes) {
	const layout = "  %-19s %12s %8s %16s %12s %9s %8s\n"
	fmt.Fprintln(w, title)
	fmt.Fprintf(w, layout, headings[:]...)
	for _, l := range linesOf(s) {
		fmt.Fprintf(w, layout, l.cells(s)...)
	}
	fmt.Fprintf(w, "  %s\n\n", verdict(s))
}

func verdict(s custom.Sizes) string {
	saving := 100 * (1 - float64(s.CustomCodeBits+s.CustomTreeBits)/float64(s.T4CodeBits))
	if saving < 0 {
		return fmt.Sprintf("With their own cost, custom trees take %.1f%% more than T.4's codes.", -saving)
	}
	return fmt.Sprintf("After their own cost, custom trees save %.1f%% of T.4's codes.", saving)
}

// grouped writes a number with commas between the thousands.
func grouped[N int64 | uint64](n N) string {
	digits := strconv.FormatUint(uint64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
