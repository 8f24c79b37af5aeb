package huffman_test

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/mh/huffman"
)

func cost(weights []uint64, lengths []uint8) (bits uint64) {
	for s, w := range weights {
		bits += w * uint64(lengths[s])
	}
	return bits
}

// bruteForce tries every list of lengths that Kraft's inequality allows.
func bruteForce(weights []uint64, limit, room int) uint64 {
	if len(weights) == 0 {
		return 0
	}
	best := uint64(math.MaxUint64 / 2)
	for n := 1; n <= limit; n++ {
		if takes := 1 << (limit - n); takes <= room {
			best = min(best, weights[0]*uint64(n)+bruteForce(weights[1:], limit, room-takes))
		}
	}
	return best
}

func randomWeights(rng *rand.Rand, n int) []uint64 {
	weights := make([]uint64, n)
	for s := range weights {
		weights[s] = 1 + rng.Uint64N(2<<rng.IntN(12))
	}
	return weights
}

func TestTreeOfAKnownExample(t *testing.T) {
	tree, err := huffman.Build([]uint64{45, 13, 12, 16, 9, 5})
	require.NoError(t, err)
	assert.Equal(t, []string{"0", "101", "100", "111", "1101", "1100"}, tree.Codes())
	assert.Equal(t, 2.24, tree.AverageLength())
}

func TestTiesKeepTheTreeShallow(t *testing.T) {
	tree, err := huffman.Build([]uint64{1, 1, 2, 2})
	require.NoError(t, err)
	assert.Equal(t, []string{"00", "01", "10", "11"}, tree.Codes())
}

func TestEdgeCases(t *testing.T) {
	for _, tc := range []struct {
		weights []uint64
		codes   []string
		bits    uint64
	}{
		{nil, []string{}, 0},
		{[]uint64{0, 0}, []string{"", ""}, 0},
		{[]uint64{0, 7}, []string{"", "0"}, 7},
		{[]uint64{3, 0, 4}, []string{"0", "", "1"}, 7},
	} {
		tree, err := huffman.Build(tc.weights)
		require.NoError(t, err)
		fixed, err := huffman.FixedCost(tc.weights)
		require.NoError(t, err)
		limited, err := huffman.LimitedLengths(tc.weights, 4)
		require.NoError(t, err)
		assert.Equal(t, []any{tc.codes, tc.bits, tc.bits, tree.Lengths()}, []any{tree.Codes(), tree.Cost, fixed, limited})
	}
	for _, weights := range [][]uint64{{math.MaxUint64, 1}, {1 << 62, 1 << 62, 1 << 62}} { // the sum; the cost
		_, err := huffman.Build(weights)
		assert.ErrorIs(t, err, huffman.ErrOverflow)
		_, err = huffman.FixedCost(weights)
		assert.ErrorIs(t, err, huffman.ErrOverflow)
		_, err = huffman.LimitedLengths(weights, 8)
		assert.ErrorIs(t, err, huffman.ErrOverflow)
	}
	_, err := huffman.LimitedLengths([]uint64{1, 1, 1}, 1)
	assert.ErrorIs(t, err, huffman.ErrLengths)
}

func TestCodesLongerThanAWord(t *testing.T) {
	weights := []uint64{1, 1, 1}
	for len(weights) < 80 {
		weights = append(weights, 2*weights[len(weights)-1]-weights[len(weights)-1]/3)
	}
	tree, err := huffman.Build(weights)
	require.NoError(t, err)
	assert.Greater(t, slices.Max(tree.Lengths()), uint8(64))
}

func TestOptimalOnSmallInputs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		weights := randomWeights(rng, 2+rng.IntN(5))
		tree, err := huffman.Build(weights)
		require.NoError(t, err)
		require.Equal(t, bruteForce(weights, 5, 1<<5), tree.Cost, weights)
		for limit := 3; limit <= 5; limit++ {
			lengths, err := huffman.LimitedLengths(weights, limit)
			require.NoError(t, err)
			require.LessOrEqual(t, int(slices.Max(lengths)), limit)
			require.Equal(t, bruteForce(weights, limit, 1<<limit), cost(weights, lengths), weights)
		}
	}
}

func TestPrefixFreeAndNearTheEntropy(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for range 100 {
		weights := randomWeights(rng, 2+rng.IntN(200))
		tree, err := huffman.Build(weights)
		require.NoError(t, err)
		codes := slices.Sorted(slices.Values(tree.Codes()))
		for i := 1; i < len(codes); i++ {
			require.False(t, strings.HasPrefix(codes[i], codes[i-1]))
		}
		excess := tree.AverageLength() - huffman.Entropy(weights)
		require.True(t, excess > -1e-9 && excess < 1, excess)
		unlimited, err := huffman.LimitedLengths(weights, huffman.MaxLen)
		require.NoError(t, err)
		require.Equal(t, []uint64{tree.Cost, tree.Cost}, []uint64{cost(weights, tree.Lengths()), cost(weights, unlimited)})
	}
}

func TestCanonicalCode(t *testing.T) {
	code, err := huffman.NewCode([]uint8{2, 1, 0, 3, 3})
	require.NoError(t, err)
	bits, err := huffman.Encode(code, []int{0, 1, 3, 4})
	require.NoError(t, err)
	assert.Equal(t, huffman.Bits{Bytes: []byte{0b10_0_110_11, 0b1_0000000}, Spare: 7}, bits)
	stored, _ := code.AppendBinary(nil)
	assert.Equal(t, []byte{5, 2, 0b10_01_00_11, 0b11_000000}, stored)

	_, err = huffman.Encode(code, []int{2})
	assert.ErrorIs(t, err, huffman.ErrSymbol)
	_, err = huffman.Decode(code, bits.Bytes[:1], 4)
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
	for n := range stored {
		_, _, err := huffman.ParseCode(stored[:n])
		assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
	}
	for _, lengths := range [][]uint8{{1, 1, 1}, {1, 2}, {2}, {33, 1}} {
		_, err := huffman.NewCode(lengths)
		assert.ErrorIs(t, err, huffman.ErrLengths, lengths)
	}
}

func TestAdaptiveByHand(t *testing.T) {
	// A new 2; 2 again; the escape and a new 1; 1 again; then 2, still the heavier.
	bits, err := huffman.Encode(huffman.NewAdaptive(4), []int{2, 2, 1, 1, 2})
	require.NoError(t, err)
	assert.Equal(t, huffman.Bits{Bytes: []byte{0b10_0_1_01_10, 0b1_0000000}, Spare: 7}, bits)
}

// Vitter's bound: less than a bit a symbol over the two-pass code, new symbols apart.
func TestSequences(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for range 100 {
		message := make([]int, 1+rng.IntN(2000))
		for i, spread := 0, 1+rng.IntN(40); i < len(message); i++ {
			message[i] = int(rng.ExpFloat64() * float64(spread))
		}
		alphabet, weights, symbols := huffman.Count(message)
		require.Equal(t, message[0], alphabet[symbols[0]])
		tree, err := huffman.Build(weights)
		require.NoError(t, err)
		code, err := huffman.NewCode(tree.Lengths())
		require.NoError(t, err)
		static := roundTrip(t, code, code, symbols)
		require.EqualValues(t, tree.Cost, static)
		adaptive := roundTrip(t, huffman.NewAdaptive(len(alphabet)), huffman.NewAdaptive(len(alphabet)), symbols)
		require.Less(t, adaptive, static+int64(len(symbols)+9*len(alphabet)))
	}
}

func roundTrip(t *testing.T, encoder, decoder huffman.Coder, symbols []int) int64 {
	bits, err := huffman.Encode(encoder, symbols)
	require.NoError(t, err)
	got, err := huffman.Decode(decoder, bits.Bytes, len(symbols))
	require.NoError(t, err)
	require.Equal(t, symbols, got)
	return bits.Len()
}

// Whatever decodes must encode to the bits that it came from.
func FuzzCoders(f *testing.F) {
	f.Add([]byte{5, 2, 0b10_01_00_11, 0b11_000000, 0x9B, 0x80})
	f.Fuzz(func(t *testing.T, data []byte) {
		check := func(decoder, encoder huffman.Coder, src []byte) {
			var out huffman.Bits
			for pos := 0; ; {
				symbol, next, err := decoder.DecodeSymbol(src, pos)
				if err != nil {
					break
				}
				require.NoError(t, encoder.EncodeSymbol(&out, symbol))
				pos = next
				require.EqualValues(t, pos, out.Len())
			}
			require.Equal(t, string(src[:out.Len()/8]), string(out.Bytes[:out.Len()/8]))
		}
		check(huffman.NewAdaptive(13), huffman.NewAdaptive(13), data)
		if code, rest, err := huffman.ParseCode(data); err == nil {
			stored, _ := code.AppendBinary(nil)
			again, _, err := huffman.ParseCode(stored)
			require.NoError(t, err)
			check(code, again, rest)
		}
	})
}

func Example() {
	alphabet, weights, _ := huffman.Count([]rune("abracadabra"))
	tree, err := huffman.Build(weights)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%c %s: %d bits\n", alphabet, tree.Codes(), tree.Cost)
	// Output: [a b c d r] [0 110 100 101 111]: 23 bits
}
