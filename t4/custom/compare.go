package custom

import (
	"math/bits"

	"github.com/t4fax/t4fax/internal/packedpng"
	"github.com/t4fax/t4fax/mh"
	"github.com/t4fax/t4fax/mh/huffman"
	"github.com/t4fax/t4fax/t4"
)

// Sizes are the bits that a page takes in each coding. Codes are counted apart
// from EOLs and stored trees, so that like can be compared with like.
type Sizes struct {
	Runs      int64 `json:"runs"`
	RawBits   int64 `json:"raw_bits"`   // one a pixel
	FixedBits int64 `json:"fixed_bits"` // each run as a number that can reach the width

	T4CodeBits int64 `json:"t4_code_bits"`
	T4EOLBits  int64 `json:"t4_eol_bits"` // with the RTC and the padding to a byte

	CustomCodeBits int64 `json:"custom_code_bits"`
	CustomTreeBits int64 `json:"custom_tree_bits"`
	// OptimalBits is CustomCodeBits for trees of any depth.
	OptimalBits  int64 `json:"optimal_bits"`
	AdaptiveBits int64 `json:"adaptive_bits"`
	// EntropyBits is the bound for any code of T.4's symbols, one by one.
	EntropyBits float64 `json:"entropy_bits"`

	MRCodeBits  int64 `json:"mr_code_bits"` // with the padding to a byte
	MREOLBits   int64 `json:"mr_eol_bits"`  // with the tag bits and the RTC
	MMRCodeBits int64 `json:"mmr_code_bits"`
	MMREOLBits  int64 `json:"mmr_eol_bits"` // the EOFB
	PNGBits     int64 `json:"png_bits"`     // a whole 1-bit file
}

// Compare codes a page in every way and returns the sizes. MR has the K that
// suits the page's resolution.
func Compare(m *t4.Image) (Sizes, error) {
	counts, err := Count(m)
	if err != nil {
		return Sizes{}, err
	}
	width, height := int64(m.Rect.Dx()), int64(m.Rect.Dy())
	s := Sizes{RawBits: width * height, T4CodeBits: counts.cost(mh.T4())}
	for color := range counts {
		tree, err := huffman.Build(counts[color][:])
		if err != nil {
			return Sizes{}, err
		} else if tree.Root != nil {
			s.OptimalBits += int64(tree.Cost)
			s.EntropyBits += huffman.Entropy(counts[color][:]) * float64(tree.Root.Weight)
		}
		for symbol, n := range &counts[color] {
			if mh.Symbol(symbol).Terminating() {
				s.Runs += int64(n)
			}
		}
	}
	s.FixedBits = s.Runs * int64(bits.Len64(uint64(width)))

	var static, adaptive mh.Bits
	if s.CustomTreeBits, err = encodeStatic(&static, m); err != nil {
		return Sizes{}, err
	}
	if err := encodeAdaptive(&adaptive, m); err != nil {
		return Sizes{}, err
	}
	s.CustomCodeBits, s.AdaptiveBits = static.Len()-s.CustomTreeBits, adaptive.Len()

	var file []byte
	var fileBits [t4.MMR + 1]int64
	for coding := t4.MH; coding <= t4.MMR; coding++ {
		if file, err = t4.AppendEncode(file[:0], m, &t4.Options{Coding: coding}); err != nil {
			return Sizes{}, err
		}
		fileBits[coding] = int64(len(file)) * 8
	}
	const eolBits, closingEOLs = 12, 7
	s.T4EOLBits = fileBits[t4.MH] - s.T4CodeBits
	s.MREOLBits, s.MMREOLBits = (height+closingEOLs)*(eolBits+1), 2*eolBits
	s.MRCodeBits, s.MMRCodeBits = fileBits[t4.MR]-s.MREOLBits, fileBits[t4.MMR]-s.MMREOLBits
	s.PNGBits = int64(len(packedpng.Append(file[:0], m))) * 8
	return s, nil
}

// Add adds the sizes of another page to s.
func (s *Sizes) Add(page Sizes) {
	s.Runs += page.Runs
	s.RawBits += page.RawBits
	s.FixedBits += page.FixedBits
	s.T4CodeBits += page.T4CodeBits
	s.T4EOLBits += page.T4EOLBits
	s.CustomCodeBits += page.CustomCodeBits
	s.CustomTreeBits += page.CustomTreeBits
	s.OptimalBits += page.OptimalBits
	s.AdaptiveBits += page.AdaptiveBits
	s.EntropyBits += page.EntropyBits
	s.MRCodeBits += page.MRCodeBits
	s.MREOLBits += page.MREOLBits
	s.MMRCodeBits += page.MMRCodeBits
	s.MMREOLBits += page.MMREOLBits
	s.PNGBits += page.PNGBits
}
