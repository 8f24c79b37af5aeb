package bitio

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBufferGoesOnInsideAByte(t *testing.T) {
	var b Buffer
	b.Append(0b101, 3)
	b.Append(0, 0)
	b.Append(1<<56-1, 56)
	b.Append(0b01, 2)
	assert.Equal(t, Buffer{[]byte{0xBF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0b11101000}, 3}, b)
	assert.EqualValues(t, 61, b.Len())
}

func TestReadingPastTheEndGivesZeros(t *testing.T) {
	src := []byte{0x80, 0, 0, 0, 0, 0, 0, 0, 0, 0x05, 0x80}
	assert.Equal(t, uint64(0b1011)<<60, Peek(src, 77))
	assert.Zero(t, Peek(src, 200))
	assert.Equal(t, []int{0, 76, 7, 0}, []int{Zeros(src, 0), Zeros(src, 1), Zeros(src, 81), Zeros(src, 200)})
}

func TestReverse(t *testing.T) {
	p := []byte{1, 2, 3, 4, 5, 6, 7, 8, 0xF0}
	Reverse(p)
	assert.Equal(t, []byte{0x80, 0x40, 0xC0, 0x20, 0xA0, 0x60, 0xE0, 0x10, 0x0F}, p)
}
