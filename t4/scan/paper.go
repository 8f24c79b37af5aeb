package scan

import "slices"

// What counts as paper. Shares are in percent.
const (
	strokeRadius = 2     // in cells; thinner ink is closed over before looking for paper
	darkestPaper = 40    // a picture with nothing brighter is black, not dim
	lightFall    = 0.994 // from one cell to the next, in light that is taken as even
	tintShare    = 60    // of the contrast of the page's ink: what is fainter is tinted paper
	darkestTint  = 40    // the most contrast that a tint can have
	seedShare    = 30    // of the brightest paper: what is darker is paper only by its neighbours
	shadowShare  = 15    // of the brightest paper: what is darker is never paper
	softEdge     = 37    // of a tint: the most that a shadow darkens from one cell to the next
)

// findPaper estimates for each cell how bright blank paper would be there.
//
// A wide dark area is either paper in shadow or solid ink. It is paper if it has
// writing on it, or if it darkens gradually from paper, as shadows do and print
// does not. Under ink, the paper is taken to be like the nearest that shows.
func findPaper(darkest, brightest grid) grid {
	closed := brightest.dilate(strokeRadius).erode(strokeRadius)
	paper, top := closed.like(), int(slices.Max(closed.level))
	if top < darkestPaper {
		return paper.negative()
	}
	light, around := evenLight(closed), closed.dilate(1)

	tint := min(strokeContrast(darkest, closed)*tintShare/100, darkestTint)
	tinted, soft := 100-tint, 100-tint*softEdge/100 // as shares of the brighter level

	known := make([]int, 0, len(closed.level))
	for i, v := range closed.level {
		level, ink := int(v), int(darkest.level[i])
		written := 2*ink < level && level*100 >= int(around.level[i])*soft
		if level*100 >= top*seedShare && (level*100 >= int(light[i])*tinted || written) {
			paper.level[i], known = v, append(known, i)
		}
	}
	for k := 0; k < len(known); k++ {
		from := int(paper.level[known[k]])
		for i := range paper.neighbours(known[k]) {
			if level := int(closed.level[i]); paper.level[i] == 0 && level*100 >= max(from*soft, top*shadowShare) {
				paper.level[i], known = closed.level[i], append(known, i)
			}
		}
	}
	// A cell on the edge of solid ink is partly inked, so look past it.
	beyond := paper.dilate(1)
	for k := 0; k < len(known); k++ {
		for i := range paper.neighbours(known[k]) {
			if paper.level[i] == 0 {
				paper.level[i], known = max(paper.level[known[k]], beyond.level[known[k]]), append(known, i)
			}
		}
	}
	// A cell on the hard edge of a shadow belongs to the darker side.
	return paper.erode(1)
}

// strokeContrast returns how much darker than their paper the page's strong
// strokes are, in percent. On a page in pencil, a pale area is ink too.
func strokeContrast(darkest, closed grid) int {
	const least = 12
	var contrasts histogram
	for i, paper := range closed.level {
		if c := 100 - 100*int(darkest.level[i])/max(int(paper), 1); c >= least && paper >= darkestPaper {
			contrasts[c]++
		}
	}
	if c := contrasts.percentile(95); c > 0 {
		return c
	}
	return 100
}

// evenLight returns the least light that is as bright as each cell and falls no
// faster than lightFall.
func evenLight(g grid) []float32 {
	light := make([]float32, len(g.level))
	spread := func(i int) {
		light[i] = max(light[i], float32(g.level[i]))
		for next := range g.neighbours(i) {
			if v := light[i] * lightFall; v > light[next] {
				light[next] = v
			}
		}
	}
	for i := range light {
		spread(i)
	}
	for i := range slices.Backward(light) {
		spread(i)
	}
	return light
}
