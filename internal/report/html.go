package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/png"
	"io"
	"math"
	"slices"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/mh"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/custom"
)

const head = `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>t4fax compare</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1120px; margin: 2em auto; padding: 0 1em }
h2 { border-top: 1px solid #ccc; padding-top: 1em; overflow-wrap: anywhere }
.row { display: flex; flex-wrap: wrap; gap: 1.5em; align-items: flex-start }
.row > img { border: 1px solid #bbb }
.row > div, figure { flex: 1 1 480px; margin: 0; overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { padding: .2em .5em; text-align: right; white-space: nowrap }
th:first-child, td:first-child { text-align: left; padding-left: 0 }
th { border-bottom: 1px solid #ccc }
td:last-child { width: 30%; min-width: 80px }
.bar { display: flex; height: 1em } .bar i { background: #0b62a4 } .bar i + i { background: #e69f00 }
.bar .over { background: linear-gradient(90deg, #0b62a4 70%, #fff) }
figure svg { width: 100% } figcaption, .note { color: #555 }
details { margin: 1em 0; overflow-x: auto } summary { cursor: pointer }
</style>
<h1>T.4's tables against each page's own trees</h1>
<p class="note">` + Legend + ` In the bars, codes are blue, and EOLs and stored trees orange; a bar that fades is cut short.</p>
`

// WriteHTML writes a self-contained page of the sections that Section made.
func WriteHTML(w io.Writer, total custom.Sizes, sections [][]byte) {
	io.WriteString(w, head)
	if len(sections) > 1 {
		fmt.Fprintf(w, "<h2>All %d pages</h2>\n", len(sections))
		writeTable(w, total)
	}
	for _, section := range sections {
		w.Write(section)
	}
	io.WriteString(w, "</html>\n")
}

// Section returns the part of the report that shows one page.
func Section(title string, m *t4.Image, s custom.Sizes) ([]byte, error) {
	counts, err := custom.Count(m)
	if err != nil {
		return nil, err
	}
	table, err := counts.Table()
	if err != nil {
		return nil, err
	}
	trees, err := RunTrees(counts)
	if err != nil {
		return nil, err
	}
	var picture, w bytes.Buffer
	if err := png.Encode(&picture, thumbnail(m)); err != nil {
		return nil, err
	}
	fmt.Fprintf(&w, "<h2>%s</h2>\n<div class=\"row\"><img alt=\"The page\" src=\"data:image/png;base64,%s\">\n",
		html.EscapeString(title), base64.StdEncoding.EncodeToString(picture.Bytes()))
	writeTable(&w, s)
	w.WriteString("</div>\n<div class=\"row\">\n")
	for color := range counts {
		writeHistogram(&w, mh.Color(color), counts, table)
	}
	w.WriteString("</div>\n<details open><summary>The trees (a + marks a make-up symbol)</summary>\n")
	WriteSVG(&w, trees)
	w.WriteString("</details>\n")
	return w.Bytes(), nil
}

func writeTable(w io.Writer, s custom.Sizes) {
	lines := linesOf(s)
	var longest int64
	for _, l := range lines[1:] { // raw pixels would dwarf the rest
		longest = max(longest, l.total())
	}
	io.WriteString(w, "<div><table>\n<tr>")
	for _, heading := range headings {
		fmt.Fprintf(w, "<th>%s</th>", heading)
	}
	io.WriteString(w, "<th></th></tr>\n")
	for _, l := range lines {
		io.WriteString(w, "<tr>")
		for _, cell := range l.cells(s) {
			fmt.Fprintf(w, "<td>%s</td>", cell)
		}
		class := ""
		if l.total() > longest {
			class = ` class="over"`
		}
		percent := func(bits int64) float64 { return 100 * float64(min(bits, longest)) / float64(longest) }
		fmt.Fprintf(w, `<td><div class="bar"><i%s style="width:%.1f%%"></i><i style="width:%.1f%%"></i></div></td></tr>`+"\n",
			class, percent(l.codes), percent(l.extra))
	}
	fmt.Fprintf(w, "</table>\n<p>%s</p></div>\n", verdict(s))
}

// writeHistogram draws how often each symbol occurs, on a logarithmic scale, and
// over that the length of its code in each table.
func writeHistogram(w io.Writer, color mh.Color, counts *custom.Counts, own *mh.Table) {
	const left, step, top, bottom = 50.0, 4.5, 30.0, 200.0
	const right = left + step*mh.NumSymbols
	x := func(s int) float64 { return left + step*(float64(s)+0.5) }
	y := func(share float64) float64 { return bottom - (bottom-top)*share }
	text := func(x, y float64, anchor string, text any) {
		fmt.Fprintf(w, `<text x="%.1f" y="%.1f" text-anchor="%s">%v</text>`, x, y, anchor, text)
	}
	fmt.Fprintf(w, `<figure><svg viewBox="0 0 545 236" font-size="10" role="img" aria-label="Histogram of %v runs">`+"\n", color)

	decades := math.Floor(math.Log10(float64(max(slices.Max(counts[color][:]), 1)))) + 1
	countShare := func(n float64) float64 { return (math.Log10(n) + 0.3) / (decades + 0.3) }
	for n := 1.0; countShare(n) < 1.001; n *= 10 {
		fmt.Fprintf(w, `<path d="M%v %.1fH%v" stroke="#eee"/>`, left, y(countShare(n)), right)
		text(left-4, y(countShare(n))+3, "end", grouped(int64(n)))
	}
	for s, n := range &counts[color] {
		if n > 0 {
			fmt.Fprintf(w, `<path d="M%.1f %vV%.1f" stroke="#c8c8c8" stroke-width="3.6"><title>%s: %s times; T.4 %d bits, custom %d</title></path>`+"\n",
				x(s), bottom, y(countShare(float64(n))), runName(mh.Symbol(s)), grouped(n), mh.T4()[color][s].Len, own[color][s].Len)
		}
		if s%16 == 0 {
			text(x(s), bottom+13, "middle", runName(mh.Symbol(s)))
		}
	}
	for bits := 1; bits <= mh.MaxCodeLen; bits += 2 {
		text(right+5, y(float64(bits)/mh.MaxCodeLen)+3, "start", bits)
	}
	for i, series := range []struct {
		name, color string
		table       *mh.Table
	}{{"T.4's code", "#d55e00", mh.T4()}, {"custom code", "#0b62a4", own}} {
		// The second line is thinner, so that both show where they meet.
		stroke := fmt.Sprintf(`" fill="none" stroke="%s" stroke-width="%v"/>`, series.color, 2.6-1.3*float64(i))
		io.WriteString(w, `<path d="`)
		pen := 'M'
		for s, code := range &series.table[color] {
			if code.Len == 0 {
				pen = 'M'
				continue
			}
			fmt.Fprintf(w, "%c%.1f %.1fh%v", pen, x(s)-step/2, y(float64(code.Len)/mh.MaxCodeLen), step)
			pen = 'L'
		}
		fmt.Fprintf(w, `%s<path d="M%d 11h18%[1]s`+"\n", stroke, 190+100*i)
		text(float64(212+100*i), 14, "start", series.name)
	}
	text(left-4, 14, "end", "times")
	text(right+5, 14, "start", "bits")
	text((left+right)/2, bottom+29, "middle", "run length")
	fmt.Fprintf(w, "</svg><figcaption>How often each %v run occurs, and the length of its code.</figcaption></figure>\n", color)
}

// thumbnail returns the page in grey, in its true shape.
func thumbnail(m *t4.Image) *image.Gray {
	const mostWidth, mostHeight = 216, 320
	size, dpi := m.Rect.Size(), bitmap.AssumedResolution(m)
	inchesX, inchesY := float64(size.X)/dpi.X, float64(size.Y)/dpi.Y
	scale := min(mostWidth/inchesX, mostHeight/inchesY)
	width, height := min(max(int(inchesX*scale), 1), size.X), min(max(int(inchesY*scale), 1), size.Y)
	part := func(i, of, total int) int { return int(int64(i) * int64(total) / int64(of)) }
	out := image.NewGray(image.Rect(0, 0, width, height))
	for i := range out.Pix {
		x, y := i%width, i/width
		area := image.Rect(part(x, width, size.X), part(y, height, size.Y), part(x+1, width, size.X), part(y+1, height, size.Y))
		var ink int64
		for py := area.Min.Y; py < area.Max.Y; py++ {
			for px := area.Min.X; px < area.Max.X; px++ {
				ink += int64(m.ColorIndexAt(px, py))
			}
		}
		out.Pix[i] = ^byte(0xFF * ink / int64(area.Dx()*area.Dy()))
	}
	return out
}
