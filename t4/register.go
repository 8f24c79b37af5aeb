package t4

import "image"

// image.Decode takes the first format whose prefix matches and tries no other,
// so claim only what no other format starts with.
func init() {
	register := func(prefix string) { image.RegisterFormat("g3", prefix, Decode, DecodeConfig) }
	prefixes := make([]byte, 0, 1536)
	add := func(prefix ...byte) { prefixes = append(append(prefixes, byte(len(prefix))), prefix...) }

	// An EOL in either bit order, with any four bits after it; and the same
	// after a byte of fill.
	for next := range byte(16) {
		add(0, 0x10|next)
		add(0, 0, 0x10|next)
		if next != 1 { // 00 18 is there already
			add(0, next<<4|8)
			add(0, 0, next<<4|8)
		}
	}
	// Fill that makes the EOL, or MR's tag bit, end a byte. TrueType starts with
	// 00 01 00 00, and no row with a zero byte.
	for next := 1; next <= 0xFF; next++ {
		if next != '?' { // a wildcard, which would match TrueType
			add(0, 1, byte(next))
		}
	}
	add(0, 1, 0, 1)
	add(0, 0x80)
	add(0, 0x03)
	add(0, 0xC0)
	// Long fill. Three zeros start the boxes of HEIC, AVIF and JPEG 2000.
	add(0, 0, 0, 0)

	// All prefixes share one string, because every program pays for this init.
	for all := string(prefixes); all != ""; all = all[1+all[0]:] {
		register(all[1 : 1+all[0]])
	}
	register(digifaxMagic)
}
