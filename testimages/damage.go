package testimages

import (
	"math/rand/v2"
	"slices"
)

// Damage returns a copy of a stream with so many hits at random places, each of
// so many bits. A hit of one bit flips it; a longer one is a burst of noise.
func Damage(stream []byte, seed uint64, hits, length int) []byte {
	rng := rand.New(rand.NewPCG(seed, 1))
	out := slices.Clone(stream)
	for range hits {
		start := rng.IntN(len(out)*8 - length + 1)
		for bit := start; bit < start+length; bit++ {
			if length == 1 || rng.IntN(2) == 1 {
				out[bit>>3] ^= 0x80 >> (bit & 7)
			}
		}
	}
	return out
}
