package warmup

import (
	"syscall"
	"unsafe"
)

const (
	hugePage     = 2 << 20
	heapChunk    = 4 << 20 // what the Go runtime maps at a time
	madvCollapse = 25      // Linux 6.1
)

var onHeap *byte

func init() {
	// Ask for the start of the heap in huge pages: one fault instead of hundreds.
	// This is only advice, and nothing changes if the kernel declines.
	onHeap = new(byte)
	at := uintptr(unsafe.Pointer(onHeap))
	syscall.RawSyscall(syscall.SYS_MADVISE, at&^(heapChunk-1), heapChunk, syscall.MADV_HUGEPAGE)
	syscall.RawSyscall(syscall.SYS_MADVISE, at&^(hugePage-1), hugePage, madvCollapse)
}
