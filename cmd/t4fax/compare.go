package main

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/internal/report"
	"github.com/t4fax/t4fax/t4/custom"
)

func compareCommand() command {
	html := fileOption("html", "also write a report with charts and trees to FILE", func(s *settings) *string { return &s.html })
	return command{
		name: "compare", args: "[FLAGS] FILE...",
		summary: "Set T.4's tables against a page's own Huffman trees",
		details: `Codes each page in every way and shows the sizes, with EOLs and stored trees
apart from the codes. A picture is first made into a page, as encode would.`,
		examples: `  t4fax compare scan.png
  t4fax compare *.tif --html report.html
  t4fax compare scan.png --json`,
		options: slices.Concat([]option{jsonOption(), html, keepSizeOption()}, rawStreamOptions(), inputOptions()),
		run:     runCompare,
	}
}

type comparedPage struct {
	File   string `json:"file"`
	Page   int    `json:"page"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	custom.Sizes

	title   string
	section []byte
}

func runCompare(c *console, s *settings, inputs []string) error {
	if s.html == "-" && s.json {
		return usagef("--json and --html - cannot both have standard output")
	}
	s.page.Limits = s.read.Limits
	files := newOutputs(c, inputs, false)
	asText := !s.json && s.html != "-"
	pages := []comparedPage{}
	var total custom.Sizes
	var sections [][]byte
	var text bytes.Buffer

	err := batch[comparedPage]{
		work: s.comparePage,
		take: func(_ *inputFile, _ int, page comparedPage) error {
			pages, sections = append(pages, page), append(sections, page.section)
			if total.Add(page.Sizes); !asText {
				return nil
			}
			defer text.Reset()
			report.WriteSizes(&text, page.title, page.Sizes)
			return c.print(text.Bytes())
		},
	}.run(c, s, inputs)
	if err != nil && err != errReported {
		return err
	}

	if s.json {
		result := map[string]any{"pages": pages, "total": total, "bits_per_second": document.LineRate}
		err = cmp.Or(c.printJSON(result), err)
	} else if asText && len(pages) > 0 {
		if len(pages) > 1 {
			report.WriteSizes(&text, fmt.Sprintf("All %d pages", len(pages)), total)
		}
		err = cmp.Or(c.print(append(text.Bytes(), report.Legend+"\n"...)), err)
	}
	if s.html != "" && len(pages) > 0 {
		var html bytes.Buffer
		report.WriteHTML(&html, total, sections)
		err = cmp.Or(files.writeFile(target{path: s.html}, html.Bytes()), err)
	}
	return err
}

func (s *settings) comparePage(f *inputFile, number int, p *document.Page) (comparedPage, error) {
	m, err := p.AsSent(&s.page)
	if err != nil {
		return comparedPage{}, err
	}
	page := comparedPage{File: f.name, Page: number, Width: m.Rect.Dx(), Height: m.Rect.Dy()}
	page.title = fmt.Sprintf("%s, %dx%d", f.label(number), page.Width, page.Height)
	if page.Sizes, err = custom.Compare(m); err == nil && s.html != "" {
		page.section, err = report.Section(page.title, m, page.Sizes)
	}
	return page, err
}
