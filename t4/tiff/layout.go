package tiff

import (
	"cmp"
	"image"
	"slices"
)

// A layout is how a page is cut into blocks: strips, or tiles.
type layout struct {
	page, block image.Point
	tiled       bool
	across      int
	blocks      []span // row by row; a size is 0 for a block that is not in the file
}

// readLayout finds the blocks of a page whose size has passed the limits.
func (r *Reader) readLayout(d *directory, info Info, bitsPerPixel int) (layout, error) {
	l := layout{page: image.Pt(info.Width, info.Height), across: 1}
	if info.Width == 0 || info.Height == 0 {
		return l, invalid("the page has no width or no length")
	}
	l.block = image.Pt(info.Width, min(d.int(tagRowsPerStrip, info.Height), info.Height))
	if width := d.int(tagTileWidth, 0); width > 0 {
		l.tiled, l.block = true, image.Pt(width, d.int(tagTileLength, 0))
		// TIFF asks for multiples of 16. Overhang is decoded and thrown away.
		const usualMost = 4096
		if min(l.block.X, l.block.Y) < 8 || l.block.X > max(2*info.Width, usualMost) || l.block.Y > max(2*info.Height, usualMost) {
			return l, invalid("tiles of %dx%d do not suit a page of %dx%d", l.block.X, l.block.Y, info.Width, info.Height)
		}
		l.across = (info.Width + l.block.X - 1) / l.block.X
	}
	n := l.across * ((info.Height + l.block.Y - 1) / l.block.Y)

	// Some writers store tiles under the tags for strips.
	offsets, counts := d.ints(tagTileOffsets, n), d.ints(tagTileByteCounts, n)
	if offsets == nil {
		offsets, counts = d.ints(tagStripOffsets, n), d.ints(tagStripByteCounts, n)
	}
	if offsets == nil {
		return l, cmp.Or(d.err, invalid("the page has no StripOffsets"))
	}
	if len(offsets) == 1 && !l.tiled {
		l.block.Y, n = info.Height, 1 // whatever RowsPerStrip says
	}
	if len(offsets) < n && l.tiled {
		return l, invalid("the page has %d of its %d tiles", len(offsets), n)
	}

	// No coding takes more than eight times the raw size, fill apart. The cap
	// keeps the work in proportion when all blocks point at the same bytes.
	size := uint64(r.file.size)
	most := uint64(min(l.block.Y, info.Height))*(uint64(l.block.X)*uint64(bitsPerPixel)+32) + size/uint64(len(r.pages))/uint64(n) + 64
	starts := slices.Sorted(slices.Values(offsets))
	l.blocks = make([]span, n)
	for i, offset := range offsets {
		if offset == 0 || offset >= size {
			continue
		}
		count := size - offset
		if i < len(counts) && counts[i] > 0 {
			count = min(count, counts[i])
		} else if next, _ := slices.BinarySearch(starts, offset+1); next < len(starts) {
			count = min(count, starts[next]-offset)
		}
		l.blocks[i] = span{offset, min(count, most)}
	}
	return l, nil
}

// bounds returns the part of the page that block i covers, with a tile's
// overhang to the right.
func (l *layout) bounds(i int) image.Rectangle {
	corner := image.Pt(i%l.across*l.block.X, i/l.across*l.block.Y)
	return image.Rect(corner.X, corner.Y, corner.X+l.block.X, min(corner.Y+l.block.Y, l.page.Y))
}
