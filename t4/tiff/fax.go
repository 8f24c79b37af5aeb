package tiff

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// decodeFax decodes a page of Compression 2, 3 or 4.
func (r *Reader) decodeFax(d *directory, info *Info) (*t4.Image, error) {
	if d.int(tagBitsPerSample, 1) != 1 || d.int(tagSamplesPerPixel, 1) != 1 {
		return nil, invalid("a fax-coded page has more than one bit a pixel")
	}
	o := t4.Options{Coding: t4.MH, BitOrder: t4.MSBFirst, Limits: r.opt.Limits}
	switch {
	case info.Compression == compressionRLE:
		o.NoEOL, o.Align = true, t4.AlignRows
	case info.Compression == compressionT6:
		o.Coding = t4.MMR
	case d.int(tagT4Options, 0)&t4TwoD != 0:
		o.Coding = t4.MR
	}
	if d.int(tagFillOrder, fillMSB) == fillLSB {
		o.BitOrder = t4.LSBFirst
	}

	var page *t4.Image
	var err error
	if info.Height == 0 {
		page, err = r.decodeUnfinished(d, info, o)
	} else {
		page, err = r.decodeBlocks(d, *info, o)
	}
	if err != nil {
		return nil, err
	}
	if r.opt.Strict && len(page.Damage) > 0 {
		first := page.Damage[0]
		return nil, &t4.RowError{Row: first.Row, Bit: first.Bit, Err: first.Err}
	}
	if zeroIsBlack(d) {
		bitmap.Invert(page)
		for _, damage := range page.Damage {
			if damage.Err == t4.ErrMissingRows && d.int(tagTileWidth, 0) == 0 {
				clear(page.Pix[damage.Row*page.Stride:][:damage.Rows*page.Stride])
			}
		}
	}
	return page, nil
}

// zeroIsBlack reports whether a bilevel page shows its zeros as the dark colour.
func zeroIsBlack(d *directory) bool {
	photometric := d.int(tagPhotometric, whiteIsZero)
	if photometric == paletted {
		c := d.ints(tagColorMap, 6) // two reds, two greens, two blues
		return len(c) == 6 && c[0]+c[2]+c[4] < c[1]+c[3]+c[5]
	}
	return photometric == blackIsZero
}

// decodeUnfinished decodes a page whose length is 0 or missing, as it is when
// reception broke off before the writer could fill it in.
func (r *Reader) decodeUnfinished(d *directory, info *Info, o t4.Options) (*t4.Image, error) {
	offsets := d.ints(tagStripOffsets, 2)
	if len(offsets) != 1 || offsets[0] >= uint64(d.size) || info.Width == 0 {
		return nil, invalid("the page has no width or no length")
	}
	o.Width = info.Width
	start := int64(offsets[0])
	size := min(int64(d.int(tagStripByteCounts, int(min(d.size, 1<<30)))), 4*d.size/int64(len(r.pages)))
	page, err := t4.NewReader(io.NewSectionReader(d.src, start, size), &o).ReadPage()
	if err != nil {
		return nil, err
	}
	for i := range page.Damage {
		page.Damage[i].Bit += start * 8
	}
	info.Height = page.Rect.Dy()
	return page, nil
}

var blockBuffers = sync.Pool{New: func() any { return new([]byte) }}

func (r *Reader) decodeBlocks(d *directory, info Info, o t4.Options) (*t4.Image, error) {
	if err := r.opt.Limits.Check(int64(info.Width), int64(info.Height)); err != nil {
		return nil, err
	}
	l, err := r.readLayout(d, info, 1)
	if err != nil {
		return nil, err
	}
	buffer := blockBuffers.Get().(*[]byte)
	defer blockBuffers.Put(buffer)

	page := bitmap.New(info.Width, info.Height)
	var block t4.Image
	failure := invalid("the page's data lies past the end of the file")
	for i, where := range l.blocks {
		*buffer = slices.Grow((*buffer)[:0], int(where.size))[:where.size]
		if n, err := d.src.ReadAt(*buffer, int64(where.offset)); n < len(*buffer) {
			return nil, fmt.Errorf("tiff: %w", err)
		}
		bounds := l.bounds(i)
		if !l.tiled { // decode in place
			block.Pix = page.Pix[bounds.Min.Y*page.Stride : bounds.Max.Y*page.Stride : bounds.Max.Y*page.Stride]
		}
		o.Width, o.Height = bounds.Dx(), bounds.Dy()
		switch err := decodeBlock(&block, *buffer, o); {
		case err == nil:
			if page.Format.Coding == 0 {
				page.Format, page.Format.Width = block.Format, info.Width
			}
			if l.tiled {
				bitmap.Draw(page, &block, bounds.Min)
			}
		case errors.Is(err, t4.ErrNotFax):
			block.Damage = []t4.Damage{{Rows: o.Height, Err: t4.ErrMissingRows}}
			if where.size > 0 {
				failure = invalid("the page's data is not fax-coded")
			}
		default:
			return nil, err
		}
		for _, damage := range block.Damage {
			damage.Row += bounds.Min.Y
			damage.Bit += int64(where.offset) * 8
			page.Damage = append(page.Damage, damage)
		}
	}
	if page.Format.Coding == 0 {
		return nil, failure
	}
	page.Damage = mergeDamage(page.Damage)
	return page, nil
}

// decodeBlock decodes a strip or tile. Tags are sometimes wrong about the bit
// order or the coding, so if they fit badly it lets the data speak.
func decodeBlock(dst *t4.Image, data []byte, o t4.Options) error {
	err := t4.DecodeInto(dst, data, &o)
	damaged := 0
	for _, damage := range dst.Damage {
		damaged += damage.Rows
	}
	if err == nil && damaged <= o.Height/2 || len(data) == 0 {
		return err
	}
	var other t4.Image
	if t4.DecodeInto(&other, data, &t4.Options{Width: o.Width, Height: o.Height, Strict: true, Limits: o.Limits}) != nil {
		return err
	}
	other.Pix = append(dst.Pix[:0], other.Pix...)
	*dst = other
	return nil
}

// mergeDamage sorts the damage of tiles that lie side by side, and joins ranges
// of rows that overlap or that continue for the same reason.
func mergeDamage(all []t4.Damage) []t4.Damage {
	slices.SortStableFunc(all, func(a, b t4.Damage) int { return cmp.Compare(a.Row, b.Row) })
	merged := all[:0]
	for _, next := range all {
		if n := len(merged); n > 0 {
			last := &merged[n-1]
			if end := last.Row + last.Rows; end > next.Row || end == next.Row && last.Err == next.Err {
				last.Rows = max(end, next.Row+next.Rows) - last.Row
				continue
			}
		}
		merged = append(merged, next)
	}
	return merged
}
