package scan

import (
	"image"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// What counts as ink. Contrast is how far below the paper a grey is, in 255ths
// of the paper. Shares are in percent.
const (
	faintestInk = 20 // the least contrast
	ghostShare  = 28 // of the page's usual ink: what is fainter shows through from the back
	edgeShare   = 43 // of a stroke's contrast: where its edge is drawn
	faintEdge   = 18 // of the usual ink: no edge is fainter, so a ghost leaves specks at most
	// Noise is the depth of the darkest pixel of a quiet cell, about two standard
	// deviations. These are in percent of it.
	noiseGate = 260 // for a mark to count
	noiseEdge = 140 // for a pixel of that mark

	// A cell's strength is its depth in percent of the least that stands out.
	loneMark   = 220 // counts on its own
	strokeMark = 120 // counts between two like it
	nearMark   = 80  // counts within markReach cells of one that does
	markReach  = 4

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
	t := threshold{darkest: darkest, paper: findPaper(darkest, brightest), cut: darkest.like()}

	// The quietest cells are surely blank. Those like them give the typical noise.
	var depths, inks histogram
	for i := range darkest.level {
		depths[t.depth(i)]++
	}
	clear(depths[min(2*depths.percentile(15)+3, len(depths)):])
	noise := depths.percentile(50)
	t.noise = noise * noiseGate / 100

	marks := t.findMarks()
	for _, contrast := range marks.level {
		inks[contrast]++
	}
	inks[0] = 0
	t.ink = inks.percentile(80)
	for i, contrast := range marks.dilate(1).level {
		if p := int(t.paper.level[i]); contrast > 0 && int(contrast)*100 >= t.ink*ghostShare {
			share := max(int(contrast)*edgeShare, t.ink*faintEdge)
			t.cut.level[i] = byte(p - max(p*share/100/0xFF, min(noise*noiseEdge/100, p/2)))
		}
	}
	return t
}

// depth returns how far below the paper the darkest pixel of a cell is.
func (t *threshold) depth(i int) int { return max(int(t.paper.level[i])-int(t.darkest.level[i]), 0) }

// findMarks returns the contrast of each cell that has writing in it, else 0.
func (t *threshold) findMarks() grid {
	strength, sure, marks := t.paper.like(), t.paper.like(), t.paper.like()
	for i, v := range t.paper.level {
		// What is much darker than the paper stands out, however crowded the page.
		p := int(v)
		strength.level[i] = byte(min(100*t.depth(i)/max(min(t.noise, p*2/5), p*faintestInk/0xFF, 1), 0xFF))
	}
	for i, own := range strength.level {
		if own < strokeMark {
			continue
		}
		// Noise has its rare peaks too, but only strokes run on through cells.
		touching := 0
		for next := range strength.neighbours(i) {
			if strength.level[next] >= strokeMark {
				touching++
			}
		}
		if own >= loneMark || touching >= 2 {
			sure.level[i] = 1
		}
	}
	for i, near := range sure.dilate(markReach).level {
		if near == 1 && strength.level[i] >= nearMark {
			marks.level[i] = byte(t.depth(i) * 0xFF / int(t.paper.level[i]))
		}
	}
	return marks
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
