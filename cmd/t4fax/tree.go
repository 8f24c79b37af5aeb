package main

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/internal/report"
	"github.com/t4fax/t4fax/mh/huffman"
	"github.com/t4fax/t4fax/t4/custom"
)

func treeCommand() command {
	own := []option{
		{name: "text", value: "TEXT", help: "build the tree of a text's characters", set: func(s *settings, v string) error {
			s.text = &v
			return nil
		}},
		{name: "weights", value: "3,5,9", help: "build the tree of these weights", set: func(s *settings, v string) error {
			s.weights = &v
			return nil
		}},
		jsonOption(),
		fileOption("svg", "draw the tree to FILE instead of the terminal", func(s *settings) *string { return &s.svg }),
		keepSizeOption(),
	}
	return command{
		name: "tree", args: "[FLAGS] (FILE | --text TEXT | --weights 3,5,9)",
		summary: "Build and show Huffman trees and their codes",
		details: `A page has a tree for its white runs and one for its black, in which a + marks a
make-up symbol. The pages of a FILE are counted together.`,
		examples: `  t4fax tree --text "Brevity is the soul of wit"
  t4fax tree --weights 20,15,5,15,45 --json
  t4fax tree scan.png --svg trees.svg`,
		options: slices.Concat(own, rawStreamOptions(), inputOptions()),
		run:     runTree,
	}
}

func runTree(c *console, s *settings, inputs []string) error {
	if s.svg == "-" && s.json {
		return usagef("--json and --svg - cannot both have standard output")
	}
	trees, err := buildTrees(c, s, inputs)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	if s.svg != "" {
		report.WriteSVG(&out, trees)
		if err := newOutputs(c, inputs, false).writeFile(target{path: s.svg}, out.Bytes()); err != nil || s.svg == "-" {
			return err
		}
		out.Reset()
	}
	var total, fixed uint64
	for _, t := range trees {
		total, fixed = total+t.TotalBits, fixed+t.FixedBits
		if t.WriteTable(&out); s.svg == "" {
			t.WriteDrawing(&out)
		}
	}
	if s.json {
		return c.printJSON(map[string]any{"total_bits": total, "fixed_bits": fixed, "trees": trees})
	}
	return c.print(out.Bytes())
}

func buildTrees(c *console, s *settings, inputs []string) ([]*report.Tree, error) {
	if len(inputs) == 1 && s.text == nil && s.weights == nil {
		return pageTrees(c, s, inputs)
	}
	if len(inputs) > 0 || (s.text == nil) == (s.weights == nil) {
		return nil, usagef("give one FILE, or --text, or --weights")
	}
	var unset settings
	if s.read != unset.read || s.page != unset.page || s.resolution.Known() || s.pages != nil {
		return nil, usagef("the flags for pages need a FILE")
	}
	name, source, parse := "weights", s.weights, parseWeights
	if s.text != nil {
		name, source, parse = "text", s.text, countCharacters
	}
	symbols, weights, err := parse(*source)
	if err != nil {
		return nil, usageError{err}
	}
	tree, err := report.NewTree(name, symbols, weights)
	if err != nil {
		return nil, errors.New(plain(err))
	}
	return []*report.Tree{tree}, nil
}

func countCharacters(text string) (symbols []string, weights []uint64, err error) {
	if !utf8.ValidString(text) {
		return nil, nil, errors.New("--text is not UTF-8")
	}
	symbols, weights, _ = huffman.Count(strings.Split(text, ""))
	return symbols, weights, nil
}

// parseWeights names each weight by its place in the list.
func parseWeights(list string) (symbols []string, weights []uint64, err error) {
	for part := range strings.SplitSeq(list, ",") {
		weight, err := strconv.ParseUint(strings.TrimSpace(part), 10, 64)
		if err != nil {
			return nil, nil, errors.New("--weights wants whole numbers with commas between, not " + strconv.Quote(part))
		}
		symbols, weights = append(symbols, "#"+strconv.Itoa(len(symbols)+1)), append(weights, weight)
	}
	return symbols, weights, nil
}

func pageTrees(c *console, s *settings, inputs []string) ([]*report.Tree, error) {
	s.page.Limits = s.read.Limits
	var total custom.Counts
	err := batch[*custom.Counts]{
		work: func(_ *inputFile, _ int, p *document.Page) (*custom.Counts, error) {
			m, err := p.AsSent(&s.page)
			if err != nil {
				return nil, err
			}
			return custom.Count(m)
		},
		take: func(_ *inputFile, _ int, counts *custom.Counts) error {
			for color := range counts {
				for symbol, n := range &counts[color] {
					total[color][symbol] += n
				}
			}
			return nil
		},
	}.run(c, s, inputs)
	if err != nil {
		return nil, err
	}
	return report.RunTrees(&total)
}
