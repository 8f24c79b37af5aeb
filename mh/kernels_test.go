package mh

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// Both twins of each kernel must agree with a loop over single pixels, at every
// length around their block sizes, and keep within their buffers.
func TestKernels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := range 200 * 4 {
		pixels := make([]byte, n/4)
		for i := range pixels {
			pixels[i] = [...]byte{byte(rng.Uint32()), 0x55, 0xFF, byte(rng.IntN(40) / 39 * 0x18)}[n%4]
		}
		want, spreadWant := []int32{}, slices.Clone(pixels)
		for x, before := 0, byte(0); x < 8*len(pixels); x++ {
			if pixel := pixels[x/8] >> (7 - x%8) & 1; pixel != before {
				want, before = append(want, int32(x)), pixel
			}
		}
		for i := 1; i < len(pixels); i++ {
			spreadWant[i] ^= -(spreadWant[i-1] & 1)
		}
		for _, kernel := range []func([]int32, []byte) int{changes, changesGo} {
			room := max(8*len(pixels)-7, 0) + changesSlack
			dst := make([]int32, room+64)
			got := dst[:kernel(dst[:room], append(slices.Clone(pixels), 0xAA)[:len(pixels)])]
			require.Equal(t, want, slices.DeleteFunc(got, func(x int32) bool { return int(x) == 8*len(pixels) }))
			require.Equal(t, make([]int32, 64), dst[room:])
		}
		for _, kernel := range []func([]byte){spread, spreadGo} {
			got := append(slices.Clone(pixels), 0xAA)
			kernel(got[:len(pixels)])
			require.Equal(t, append(spreadWant, 0xAA), got)
		}
	}
}
