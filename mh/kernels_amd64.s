//go:build !purego

#include "textflag.h"

// The bytes 0 to 63.
DATA iota<>+0(SB)/8, $0x0706050403020100
DATA iota<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA iota<>+16(SB)/8, $0x1716151413121110
DATA iota<>+24(SB)/8, $0x1f1e1d1c1b1a1918
DATA iota<>+32(SB)/8, $0x2726252423222120
DATA iota<>+40(SB)/8, $0x2f2e2d2c2b2a2928
DATA iota<>+48(SB)/8, $0x3736353433323130
DATA iota<>+56(SB)/8, $0x3f3e3d3c3b3a3938
GLOBL iota<>(SB), RODATA|NOPTR, $64

// BLOCK_MASK sets K1 to the first min(CX, 64) bytes. It overwrites AX and DX.
#define BLOCK_MASK \
	MOVL    $64, AX;    \
	CMPQ    CX, AX;     \
	CMOVQLT CX, AX;     \
	MOVQ    $-1, DX;    \
	BZHIQ   AX, DX, DX; \
	KMOVQ   DX, K1

// func changesAVX512(dst []int32, pixels []byte) int
TEXT ·changesAVX512(SB), NOSPLIT, $64-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         pixels_base+24(FP), SI
	MOVQ         pixels_len+32(FP), CX
	VMOVDQU64    iota<>(SB), Z1
	MOVQ         $0x8040201008040201, AX // the matrix that reverses a byte
	VPBROADCASTQ AX, Z2
	VPXORQ       Z3, Z3, Z3              // the block before
	XORL         R8, R8                  // the position of the block

block:
	// With the bits of each byte reversed, bit n of the block is pixel n.
	BLOCK_MASK
	VMOVDQU8.Z     (SI), K1, Z4
	VGF2P8AFFINEQB $0, Z2, Z4, Z4
	VALIGNQ        $7, Z3, Z4, Z5 // each word's left neighbour
	VMOVDQA64      Z4, Z3
	VPSHLDQ        $1, Z5, Z4, Z5 // each pixel's
	VPXORQ         Z4, Z5, Z5
	VPTESTMQ       Z5, Z5, K2
	KMOVW          K2, BX         // the words that have changes
	TESTL          BX, BX
	JZ             next
	VMOVDQU64      Z5, (SP)

word:
	BSFL          BX, R9
	MOVQ          (SP)(R9*8), AX
	KMOVQ         AX, K2
	POPCNTQ       AX, AX
	SHLL          $6, R9
	ADDL          R8, R9
	VPBROADCASTD  R9, Z6
	VPCOMPRESSB.Z Z1, K2, Z0     // the places of the changes within the word
	MOVQ          DI, R10
	LEAQ          (DI)(AX*4), DI

sixteen:
	VPMOVZXBD X0, Z7
	VPADDD    Z6, Z7, Z7
	VMOVDQU32 Z7, (R10)
	VALIGNQ   $2, Z0, Z0, Z0
	ADDQ      $64, R10
	CMPQ      R10, DI
	JB        sixteen

	LEAL -1(BX), AX
	ANDL AX, BX
	JNZ  word

next:
	ADDQ $64, SI
	ADDL $512, R8
	SUBQ $64, CX
	JG   block

	SUBQ dst_base+0(FP), DI
	SHRQ $2, DI
	MOVQ DI, ret+48(FP)
	VZEROUPPER
	RET

// func spreadAVX512(pixels []byte)
TEXT ·spreadAVX512(SB), NOSPLIT, $0-24
	MOVQ         pixels_base+0(FP), SI
	MOVQ         pixels_len+8(FP), CX
	VPTERNLOGD   $0xFF, Z1, Z1, Z1 // all ones
	VPABSB       Z1, Z2            // the low bit of each byte
	XORL         BX, BX            // all ones after an odd number of odd bytes

block:
	BLOCK_MASK
	VMOVDQU8.Z (SI), K1, Z0
	VPTESTMB   Z2, Z0, K2
	KMOVQ      K2, AX

	// A carry-less product with all ones gives the parity up to each bit.
	VMOVQ      AX, X3
	VPCLMULQDQ $0, X1, X3, X3
	VMOVQ      X3, DX
	XORQ       DX, BX
	XORQ       BX, AX         // the parity before each byte
	SARQ       $63, BX
	KMOVQ      AX, K2
	VPSUBB     Z0, Z1, K2, Z0 // 255-b inverts b
	VMOVDQU8   Z0, K1, (SI)
	ADDQ       $64, SI
	SUBQ       $64, CX
	JG         block

	VZEROUPPER
	RET

// func cpuid(leaf uint32) (a, b, c uint32)
TEXT ·cpuid(SB), NOSPLIT, $0-20
	MOVL leaf+0(FP), AX
	XORL CX, CX
	CPUID
	MOVL AX, a+8(FP)
	MOVL BX, b+12(FP)
	MOVL CX, c+16(FP)
	RET

// func xgetbv() uint32
TEXT ·xgetbv(SB), NOSPLIT, $0-4
	XORL CX, CX
	XGETBV
	MOVL AX, ret+0(FP)
	RET
