package t4

import "slices"

// usualWidths are those of A4, B4 and A3 at 204, 300 and 408 dpi.
var usualWidths = [...]int{WidthA4, WidthB4, WidthA3, 2592, 3072, 3456, 3648, 4096, 4864}

func usualWidth(width int) bool { return slices.Contains(usualWidths[:], width) }

// allows reports whether the Options leave f open.
func (d *detector) allows(f Format) bool {
	o := d.opt
	return (o.Coding == 0 || o.Coding == f.Coding) &&
		(o.BitOrder == 0 || o.BitOrder == f.BitOrder) &&
		!(o.NoEOL && f.EOL) &&
		(o.Align != AlignRows || f.AlignedRows)
}

// The forms that streams come in, the common ones first.
var (
	formsWithEOLs = [...]Format{
		{Coding: MH, BitOrder: MSBFirst, EOL: true},
		{Coding: MH, BitOrder: LSBFirst, EOL: true},
		{Coding: MR, BitOrder: MSBFirst, EOL: true},
		{Coding: MR, BitOrder: LSBFirst, EOL: true},
		// golang.org/x/image/ccitt pads after the EOL instead of before it.
		{Coding: MH, BitOrder: MSBFirst, EOL: true, AlignedRows: true},
		{Coding: MH, BitOrder: LSBFirst, EOL: true, AlignedRows: true},
	}
	formsWithoutEOLs = [...]Format{
		{Coding: MMR, BitOrder: MSBFirst},
		{Coding: MMR, BitOrder: LSBFirst},
		{Coding: MH, BitOrder: MSBFirst},
		{Coding: MH, BitOrder: LSBFirst},
		{Coding: MMR, BitOrder: MSBFirst, AlignedRows: true},
		{Coding: MMR, BitOrder: LSBFirst, AlignedRows: true},
		{Coding: MH, BitOrder: MSBFirst, AlignedRows: true},
		{Coding: MH, BitOrder: LSBFirst, AlignedRows: true},
	}
)

type samples = [LSBFirst + 1]sample

// bestWithEOLs returns the best trial that is plausible, or one with no rows.
func (d *detector) bestWithEOLs(in *samples) (best trial) {
	for _, f := range formsWithEOLs {
		if !d.allows(f) {
			continue
		}
		sample := in[f.BitOrder]
		if f.Width = d.opt.Width; f.Width == 0 {
			f.Width = d.commonWidth(f, sample, len(sample.src)/32+enoughRows)
		}
		if f.Width == 0 {
			continue
		}
		t := d.tryWithEOLs(f, sample, d.expected(f.Width))
		if t.settled && !t.noise {
			return t
		} else if t.better(&best) && d.plausibleWithEOLs(&t, sample.whole) {
			best = t
		}
	}
	return best
}

// bestWithoutEOLs returns the best trial, and how many forms met no fault.
func (d *detector) bestWithoutEOLs(in *samples) (best trial, unrefuted int) {
	try := func(f Format, widths []int, quick bool) (settled bool) {
		for _, f.Width = range widths {
			t := d.tryWithoutEOLs(f, in[f.BitOrder], quick)
			if t.settled || t.better(&best) {
				best = t
			}
			if t.bad == 0 { // a wider page could only do as well
				unrefuted++
				return t.settled
			}
		}
		return false
	}
	widths := usualWidths[:]
	if d.opt.Width != 0 {
		widths = []int{d.opt.Width}
	}
	for _, f := range formsWithoutEOLs {
		// MMR at the wrong width can decode for a long time before it fails.
		if d.allows(f) && try(f, widths, d.opt.Width != 0 || f.Coding == MH) {
			return best, unrefuted
		}
	}
	if d.opt.Width != 0 || best.bad == 0 && (best.closed || best.good >= enoughRows) {
		return best, unrefuted
	}
	// The width of the page before is likely. A search costs up to a thousand
	// trials, so a stream gets only so many.
	const mostSearches = 32
	for _, f := range formsWithoutEOLs {
		if d.allows(f) && d.lastWidth > 0 && try(f, []int{d.lastWidth}, true) {
			return best, unrefuted
		}
	}
	d.searches++
	for _, f := range formsWithoutEOLs {
		if d.allows(f) && d.searches <= mostSearches {
			try(f, d.possibleWidths(f, in[f.BitOrder]), false)
		}
	}
	return best, unrefuted
}
