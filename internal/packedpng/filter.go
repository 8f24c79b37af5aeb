package packedpng

import "encoding/binary"

// unfilter undoes a row's filter, for pixels of a byte or less.
func unfilter(filter byte, row, above []byte) {
	above = above[:len(row)]
	var left, corner int
	switch filter {
	case filterSub:
		for i := range row {
			row[i] += byte(left)
			left = int(row[i])
		}
	case filterUp:
		for i := range row {
			row[i] += above[i]
		}
	case filterAverage:
		for i := range row {
			row[i] += byte((left + int(above[i])) / 2)
			left = int(row[i])
		}
	case filterPaeth:
		for i := range row {
			up := int(above[i])
			row[i] += byte(paeth(left, up, corner))
			left, corner = int(row[i]), up
		}
	}
}

// paeth returns whichever of its arguments is nearest to left+up-corner. It is
// written with masks, because on the noise of a scan no branch is predictable.
func paeth(left, up, corner int) int {
	const sign = 31
	low, high := min(left, up), max(left, up)
	pivot := 3*corner - left - up
	inner := low ^ (low^corner)&((pivot-high)>>sign) // corner if pivot < high
	return high ^ (high^inner)&((low-pivot)>>sign)   // high unless pivot > low
}

// subtract stores a-b in dst, byte by byte but eight at a time.
func subtract(dst, a, b []byte) {
	const highBits = 0x8080808080808080
	i := 0
	for ; i+8 <= len(dst); i += 8 {
		x, y := binary.LittleEndian.Uint64(a[i:]), binary.LittleEndian.Uint64(b[i:])
		// With the high bits set aside, no byte borrows from the next.
		binary.LittleEndian.PutUint64(dst[i:], ((x|highBits)-(y&^highBits))^(x^^y)&highBits)
	}
	for ; i < len(dst); i++ {
		dst[i] = a[i] - b[i]
	}
}
