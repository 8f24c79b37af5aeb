//go:build !purego

package mh

var useAVX512 = hasAVX512()

func changes(dst []int32, pixels []byte) int {
	if useAVX512 {
		return changesAVX512(dst, pixels)
	}
	return changesGo(dst, pixels)
}

func spread(pixels []byte) {
	if useAVX512 {
		spreadAVX512(pixels)
	} else {
		spreadGo(pixels)
	}
}

// hasAVX512 reports whether the kernels can run: on Ice Lake, Zen 4 and later.
// It asks the processor itself, so that importing t4 adds no other module.
func hasAVX512() bool {
	const (
		basic    = 1<<1 | 1<<23 | 1<<27 // PCLMULQDQ, POPCNT, OSXSAVE
		extended = 1<<8 | 1<<16 | 1<<30 // BMI2, AVX512F, AVX512BW
		later    = 1<<6 | 1<<8          // AVX512VBMI2, GFNI
		saved    = 0b11100110           // the system saves the vector and mask registers
	)
	leaves, _, _ := cpuid(0)
	if _, _, c := cpuid(1); leaves < 7 || c&basic != basic || xgetbv()&saved != saved {
		return false
	}
	_, b, c := cpuid(7)
	return b&extended == extended && c&later == later
}

func cpuid(leaf uint32) (a, b, c uint32)
func xgetbv() uint32

// changesAVX512 does not check that dst has changesSlack to spare.
//
//go:noescape
func changesAVX512(dst []int32, pixels []byte) int

//go:noescape
func spreadAVX512(pixels []byte)
