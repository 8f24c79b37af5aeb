package scan

import (
	"image"
	"math"
)

// Weights are fixed-point, and those of a pixel add up to exactly one.
const weightBits = 14

// A kernel gives, for each pixel of the result along one axis, the source pixels
// that it mixes and their weights. All have as many, to keep the loops even.
type kernel struct {
	taps    int
	first   []int32
	weights []int32
}

// newKernel averages areas to shrink, which keeps the ink of a thin line, and
// interpolates with a Catmull-Rom spline to enlarge, which keeps edges sharp.
func newKernel(from, to int) kernel {
	scale := float64(from) / float64(to)
	k := kernel{taps: min(4, from), first: make([]int32, to)}
	if from == to {
		k.taps = 1
	} else if from > to {
		k.taps = min(int(math.Ceil(scale))+1, from)
	}
	k.weights = make([]int32, to*k.taps)
	for i := range to {
		left, right := float64(i)*scale, float64(i+1)*scale
		centre := (left+right)/2 - 0.5
		start, count := int(left), k.taps
		if from < to {
			start, count = int(math.Floor(centre))-1, 4
		}
		first := min(max(start, 0), from-k.taps)
		k.first[i] = int32(first)
		sum, given := 0.0, int32(0)
		for s := start; s < start+count; s++ {
			if from < to {
				sum += catmullRom(math.Abs(float64(s) - centre))
			} else {
				sum += max(min(right, float64(s+1))-max(left, float64(s)), 0) / scale
			}
			// Rounding the running sum leaves no remainder. The edge repeats outwards.
			total := int32(math.Round(sum * (1 << weightBits)))
			k.weights[i*k.taps+min(max(s, 0), from-1)-first] += total - given
			given = total
		}
	}
	return k
}

func catmullRom(d float64) float64 {
	if d < 1 {
		return (1.5*d-2.5)*d*d + 1
	}
	return ((-0.5*d+2.5)*d-4)*d + 2
}

// resample returns the picture at another size.
func (g greyRows) resample(size image.Point) *image.Gray {
	out := image.NewGray(image.Rectangle{Max: size})
	across, down := newKernel(g.size.X, size.X), newKernel(g.size.Y, size.Y)

	// Neighbouring rows of the result share source rows, four at most.
	var cache [4]struct {
		y        int
		row, buf []byte
	}
	for i := range cache {
		cache[i].y, cache[i].buf = -1, make([]byte, g.size.X)
	}
	sums := make([]int32, g.size.X)
	for y := range size.Y {
		clear(sums)
		for t, weight := range down.weights[y*down.taps:][:down.taps] {
			if weight == 0 {
				continue
			}
			from := int(down.first[y]) + t
			c := &cache[from%len(cache)]
			if c.y != from {
				c.y, c.row = from, g.row(from, c.buf)
			}
			addRow(sums, c.row, weight)
		}
		across.apply(out.Pix[y*out.Stride:][:size.X], sums)
	}
	return out
}

func addRow(sums []int32, row []byte, weight int32) {
	row = row[:len(sums)]
	for x := range sums {
		sums[x] += int32(row[x]) * weight
	}
}

// apply resamples a row of values that already carry one weight.
func (k *kernel) apply(dst []byte, src []int32) {
	const shift = 2 * weightBits
	weights := k.weights
	for x, first := range k.first[:len(dst)] {
		sum := int64(1) << (shift - 1)
		for t, v := range src[first:][:k.taps] {
			sum += int64(v) * int64(weights[t])
		}
		dst[x], weights = clamp(int32(sum>>shift)), weights[k.taps:]
	}
}
