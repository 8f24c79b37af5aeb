package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/t4"
)

func infoCommand() command {
	return command{
		name: "info", args: "[FLAGS] FILE...",
		summary: "Describe each page of a fax or a picture",
		details: `Shows container, coding, bit order, size, resolution, damaged rows, and the time
on the line at 14,400 bit/s. Rows are counted from 0.`,
		examples: `  t4fax info received.tif
  t4fax info *.g3 --json`,
		options: slices.Concat([]option{jsonOption()}, rawStreamOptions(), inputOptions()),
		run:     runInfo,
	}
}

type fileInfo struct {
	File      string     `json:"file"`
	Container string     `json:"container"`
	Bytes     int64      `json:"bytes"`
	Pages     []pageInfo `json:"pages"`
}

type pageInfo struct {
	Page         int          `json:"page"`
	Width        int          `json:"width"`
	Height       int          `json:"height"`
	WidthGuessed bool         `json:"width_guessed"`
	XDPI         float64      `json:"x_dpi,omitempty"`
	YDPI         float64      `json:"y_dpi,omitempty"`
	Coding       string       `json:"coding,omitempty"`
	BitOrder     string       `json:"bit_order,omitempty"`
	EOLs         bool         `json:"eols"`
	AlignedRows  bool         `json:"aligned_rows"`
	Seconds      float64      `json:"seconds,omitempty"`
	DamagedRows  int          `json:"damaged_rows"`
	Damage       []damageInfo `json:"damage"`

	text string
}

type damageInfo struct {
	Row   int    `json:"row"`
	Rows  int    `json:"rows"`
	Bit   int64  `json:"bit"`
	Cause string `json:"cause"`
}

func runInfo(c *console, s *settings, inputs []string) error {
	files := []fileInfo{}
	var pages []pageInfo
	err := batch[pageInfo]{
		work: func(_ *inputFile, number int, p *document.Page) (pageInfo, error) {
			return describePage(number, p)
		},
		take: func(_ *inputFile, _ int, page pageInfo) error {
			pages = append(pages, page)
			return nil
		},
		done: func(f *inputFile) error {
			if len(pages) == 0 {
				return nil
			}
			file := fileInfo{f.name, strings.ToLower(cmp.Or(string(f.Kind), "raw")), f.Size(), pages}
			if pages = nil; s.json {
				files = append(files, file)
				return nil
			}
			text := fmt.Appendf(nil, "%s: %s, %s, %d bytes\n",
				displayName(f.name), cmp.Or(f.Kind, "raw fax stream"), count(len(file.Pages), "page"), file.Bytes)
			for _, page := range file.Pages {
				text = append(text, page.text...)
			}
			return c.print(text)
		},
	}.run(c, s, inputs)
	if s.json && (err == nil || err == errReported) {
		return cmp.Or(c.printJSON(map[string]any{"files": files}), err)
	}
	return err
}

func describePage(number int, p *document.Page) (pageInfo, error) {
	size, dpi := p.Upright()
	info := pageInfo{
		Page: number, Width: size.X, Height: size.Y, XDPI: dpi.X, YDPI: dpi.Y,
		Coding: strings.ToLower(p.Coding), Damage: []damageInfo{},
	}
	facts := []string{fmt.Sprintf("%dx%d", size.X, size.Y), "resolution unknown", cmp.Or(p.Coding, "not fax-coded")}
	if dpi.Known() {
		facts[1] = formatResolution(dpi)
	}
	damage := ""
	if m := p.Fax(); m != nil && m.Format.Coding != 0 {
		f := m.Format
		info.BitOrder, info.EOLs, info.AlignedRows, info.WidthGuessed = f.BitOrder.String(), f.EOL, f.AlignedRows, f.WidthGuessed
		facts = append(facts, info.BitOrder+" first")
		if f.WidthGuessed {
			facts[0] += " (width guessed)"
		}
		if !f.EOL && f.Coding != t4.MMR {
			facts = append(facts, "no EOLs")
		}
		if f.AlignedRows {
			facts = append(facts, "rows start on a byte")
		}
		seconds, err := document.LineSeconds(m, f.Coding)
		if err != nil {
			return info, err
		}
		info.Seconds, info.DamagedRows = math.Round(seconds*1000)/1000, damagedRows(m)
		facts = append(facts, fmt.Sprintf("%.1f s on the line", seconds), count(info.DamagedRows, "damaged row"))
		var lines []byte
		for _, d := range m.Damage {
			info.Damage = append(info.Damage, damageInfo{d.Row, d.Rows, d.Bit, cause(d)})
			lines = fmt.Appendf(lines, "    row %s, bit %d: %s\n", rowRange(d), d.Bit, cause(d))
		}
		damage = string(lines)
	}
	info.text = fmt.Sprintf("  page %d: %s\n%s", number, strings.Join(facts, ", "), damage)
	return info, nil
}
