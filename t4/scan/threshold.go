package scan

import (
	"image"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// What counts as ink. Contrast is how far below the paper a grey is, in 255ths
// of the paper. Shares are in percent.
const (
	faintestInk = 22 // the least contrast
	ghostShare  = 28 // of the page's usual ink: what is fainter shows through from the back
	edgeShare   = 46 // of a stroke's contrast: where its edge is drawn
	// Noise is the depth of the darkest pixel of a quiet cell, about two standard
	// deviations. These are in percent of it.
	noiseGate = 330 // for a mark to count
	noiseEdge = 170 // for a pixel of that mark

	hairlineShare = 70 // of the ink that a line one source pixel wide leaves
)

// A threshold gives the levels that tell ink from paper, cell by cell.
type threshold struct {
	darkest, paper grid
	cut            grid // darker pixels are black
	ink            int  // the usual contrast of the page's ink
	noise          int  // the least depth of a mark
}

// followPaper finds the threshold of a scan. It cuts each mark at about half its
// own contrast, so that print does not clog and pencil does not vanish.
func followPaper(m *image.Gray) threshold {
	darkest, brightest := measureCells(m)
	paper := findPaper(darkest, brightest)
	depth := func(i int) int { return max(int(paper.level[i])-int(darkest.level[i]), 0) }

	var depths, inks histogram
	for i := range paper.level {
		depths[depth(i)]++
	}
	noise := depths.percentile(15)
	t := threshold{darkest: darkest, paper: paper, cut: paper.like(), noise: noise * noiseGate / 100}

	marks := paper.like()
	for i, p := range paper.level {
		contrast := depth(i) * 0xFF / int(p)
		// Half the paper's level is ink, however noisy or crowded the page.
		if contrast >= faintestInk && depth(i) >= min(t.noise, int(p)/2) {
			marks.level[i] = byte(contrast)
			inks[contrast]++
		}
	}
	t.ink = inks.percentile(80)
	for i, contrast := range marks.dilate(1).level {
		p := int(paper.level[i])
		if contrast > 0 && int(contrast)*100 >= t.ink*ghostShare {
			edge := max(p*int(contrast)/0xFF*edgeShare/100, min(noise*noiseEdge/100, p/2))
			t.cut.level[i] = byte(p - edge)
		}
	}
	return t
}

// knownPaper returns the threshold of a picture that was black on white before
// it was resampled.
func knownPaper(m *image.Gray) threshold {
	darkest, _ := measureCells(m)
	t := threshold{darkest: darkest, paper: darkest.like().negative(), cut: darkest.like(), ink: 0xFF}
	for i := range t.cut.level {
		t.cut.level[i] = 0x80
	}
	return t
}

// apply makes the page. from is the size that m was resampled from.
func (t *threshold) apply(m *image.Gray, from image.Point) *t4.Image {
	size := m.Rect.Size()
	page := bitmap.New(size.X, size.Y)
	for y := range size.Y {
		row, packed := m.Pix[y*m.Stride:][:size.X], page.Row(y)
		cells := y / cellSize * t.cut.width
		for i := range packed {
			if cut := t.cut.level[cells+i]; t.darkest.level[cells+i] < cut {
				packed[i] = packDarker(row[8*i:min(8*i+8, len(row))], int(cut))
			}
		}
	}
	t.keepHairlines(page, m, image.Pt(1, 0), float64(size.X)/float64(from.X))
	t.keepHairlines(page, m, image.Pt(0, 1), float64(size.Y)/float64(from.Y))
	return page
}

// keepHairlines draws the lines that shrinking has left too pale for the cut.
// Averaging keeps their ink, in at most two pixels along the given step, so they
// show as narrow dips of a known depth.
func (t *threshold) keepHairlines(page *t4.Image, m *image.Gray, step image.Point, scale float64) {
	if scale > 0.95 || t.ink == 0 {
		return
	}
	inner := image.Rectangle{step.Mul(2), m.Rect.Max.Sub(step.Mul(2))}
	offset := step.Y*m.Stride + step.X
	share := scale * float64(t.ink) / 0xFF * hairlineShare / 100
	for cell, p := range t.paper.level {
		need := max(int(float64(p)*share), t.noise, 4)
		palest := int(p) - need/2
		if int(t.darkest.level[cell]) > palest {
			continue
		}
		corner := image.Pt(cell%t.paper.width, cell/t.paper.width).Mul(cellSize)
		area := image.Rect(0, 0, cellSize, cellSize).Add(corner).Intersect(m.Rect)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for x := area.Min.X; x < area.Max.X; x++ {
				i := y*m.Stride + x
				v := int(m.Pix[i])
				if v > palest || v < int(t.cut.level[cell]) {
					continue
				}
				at := func(steps int) int {
					if image.Pt(x, y).In(inner) || image.Pt(x, y).Add(step.Mul(steps)).In(m.Rect) {
						return int(m.Pix[i+steps*offset])
					}
					return int(p) // beyond the edge is paper
				}
				before, after := at(-1), at(1)
				if v < before && v <= after && 3*(at(-2)+at(2))/2-(before+v+after) >= need {
					page.SetColorIndex(x, y, 1)
				}
			}
		}
	}
}
