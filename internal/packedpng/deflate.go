package packedpng

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/t4fax/t4fax/mh/huffman"
)

// A deflater compresses the filtered lines of a bilevel picture (RFC 1951).
//
// It searches nothing. The only matches worth having in such lines are a run of
// one byte and a copy of the line two above, so it tries just those. That is as
// small as zlib's default level and several times as fast as its fastest.
type deflater struct {
	out     []byte
	pending uint64 // bits not yet in out, the first in the low bit
	n       uint

	back   int // the distance of a copy: two lines
	tokens []token
}

// A token is a literal byte, or a match of some length at one of the two distances.
type token uint16

const (
	minMatch   = 3
	maxMatch   = 258
	maxBack    = 1 << 15
	endOfBlock = 256
	numSymbols = 286

	runToken  token = 1 << 8 // plus the length less minMatch
	copyToken token = 2 << 8

	// Shorter matches cost more than their literals.
	minRun  = 5
	minCopy = 8

	chunkSize   = 1 << 14 // about how much to add at a time
	blockTokens = 1 << 16
	maxCodeLen  = 15
)

func newDeflater(dst []byte, lineSize int) *deflater {
	return &deflater{out: dst, back: min(max(2*lineSize, 4), maxBack), tokens: make([]token, 0, blockTokens)}
}

// add compresses data[from:]. What comes before that is the end of the data so
// far, at least z.back bytes of it. data has a word of spare capacity.
func (z *deflater) add(data []byte, from int) {
	end, tokens := len(data), z.tokens
	data = data[:end+8]
	for ; from < min(z.back, end); from++ {
		tokens = append(tokens, token(data[from]))
	}
	for i := from; i < end; {
		word := binary.LittleEndian.Uint64(data[i:])
		isRun := (word^binary.LittleEndian.Uint64(data[i-1:]))<<(64-8*minRun) == 0
		isCopy := word == binary.LittleEndian.Uint64(data[i-z.back:])
		next, n := token(byte(word)), 1
		if isRun || isCopy {
			run, copied := matchLen(data[i:], data[i-1:], end-i), matchLen(data[i:], data[i-z.back:], end-i)
			if copied >= minCopy && copied > run+1 {
				next, n = copyToken+token(copied-minMatch), copied
			} else if run >= minMatch {
				next, n = runToken+token(run-minMatch), run
			}
		}
		tokens, i = append(tokens, next), i+n
	}
	if z.tokens = tokens; len(tokens) >= blockTokens-chunkSize {
		z.writeBlock(0)
	}
}

// matchLen returns how many bytes a and b start with alike, up to a limit.
func matchLen(a, b []byte, limit int) int {
	limit = min(limit, maxMatch)
	for n := 0; n < limit; n += 8 {
		if diff := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); diff != 0 {
			return min(n+bits.TrailingZeros64(diff)/8, limit)
		}
	}
	return limit
}

func (z *deflater) finish() []byte {
	z.writeBlock(1)
	z.put(word{0, 7})
	return z.out
}

// A word is n bits in the order they are sent, the first in the low bit.
type word struct {
	bits uint64
	n    uint
}

func (w word) then(next word) word { return word{w.bits | next.bits<<w.n, w.n + next.n} }

func (z *deflater) put(w word) {
	z.pending |= w.bits << z.n
	for z.n += w.n; z.n >= 8; z.n -= 8 {
		z.out, z.pending = append(z.out, byte(z.pending)), z.pending>>8
	}
}

// bucket splits a length or distance, counted from its least value, into the
// number of its code and extra bits. The first 2<<precision values have a code
// each; then each power of two has 1<<precision (RFC 1951, 3.2.5).
func bucket(v uint, precision int) (code int, extra word) {
	n := uint(max(bits.Len(v)-precision-1, 0))
	return int(n)<<precision + int(v>>n), word{uint64(v & (1<<n - 1)), n}
}

func (t token) symbol() (symbol int, extra word) {
	switch {
	case t < runToken:
		return int(t), word{}
	case byte(t) == maxMatch-minMatch:
		return numSymbols - 1, word{}
	}
	code, extra := bucket(uint(byte(t)), 2)
	return endOfBlock + 1 + code, extra
}

// writeBlock codes the tokens with a Huffman code of their own.
func (z *deflater) writeBlock(final uint64) {
	var used [3 << 8]uint32
	for _, t := range z.tokens {
		used[t]++
	}
	var counts [numSymbols]uint64
	counts[0], counts[endOfBlock] = 1, 1 // a code needs two symbols
	for t, n := range &used {
		symbol, _ := token(t).symbol()
		counts[symbol] += uint64(n)
	}
	lengths, code := buildCode(counts[:], maxCodeLen)

	// Each of the two distances has a code of one bit.
	back, backExtra := bucket(uint(z.back-1), 1)
	distances := make([]uint8, back+1)
	distances[0], distances[back] = 1, 1
	z.put(word{final | 2<<1, 3})
	z.writeLengths(lengths, distances)

	var words [len(used)]word
	for t := range token(len(words)) {
		symbol, extra := t.symbol()
		switch words[t] = wordOf(code, symbol).then(extra); {
		case t >= copyToken:
			words[t] = words[t].then(word{1, 1}).then(backExtra)
		case t >= runToken:
			words[t] = words[t].then(word{0, 1})
		}
	}
	size := 0
	for t, n := range &used {
		size += int(n) * int(words[t].n)
	}
	at, pending, n := len(z.out), z.pending, z.n
	out := slices.Grow(z.out, size/8+16)[:at+size/8+16]
	for _, t := range z.tokens {
		w := words[t]
		pending |= w.bits << (n & 63)
		n += w.n
		binary.LittleEndian.PutUint64(out[at:], pending)
		at, pending, n = at+int(n>>3), pending>>(n&56), n&7
	}
	z.out, z.pending, z.n, z.tokens = out[:at], pending, n, z.tokens[:0]
	z.put(wordOf(code, endOfBlock))
}

// writeLengths sends the lengths of a block's codes, themselves Huffman-coded.
// It leaves out the optional coding of repeats, which would save a few bytes.
func (z *deflater) writeLengths(symbols, distances []uint8) {
	order := [...]int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	all := slices.Concat(symbols, distances)
	counts := make([]uint64, len(order))
	for _, n := range all {
		counts[n]++
	}
	lengths, code := buildCode(counts, 7)
	z.put(word{uint64(len(symbols) - 257), 5})
	z.put(word{uint64(len(distances) - 1), 5})
	z.put(word{uint64(len(order) - 4), 4})
	for _, s := range order {
		z.put(word{uint64(lengths[s]), 3})
	}
	for _, n := range all {
		z.put(wordOf(code, int(n)))
	}
}

func buildCode(counts []uint64, limit int) ([]uint8, *huffman.Code) {
	lengths, err := huffman.LimitedLengths(counts, limit)
	if err != nil {
		panic(err) // the alphabets are small and the counts too
	}
	code, err := huffman.NewCode(lengths)
	if err != nil {
		panic(err)
	}
	return lengths, code
}

// wordOf reverses a symbol's code, which is sent from its high bit.
func wordOf(code *huffman.Code, symbol int) word {
	w, n := code.Word(symbol)
	return word{uint64(bits.Reverse32(w)) >> (32 - n), uint(n)}
}
