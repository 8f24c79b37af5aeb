package main

import (
	"bytes"
	"fmt"
	"image"
	"log"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/image/ccitt"

	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/custom"
)

// codecRounds is as in libtiff/bench.c.
const codecRounds = 40

// A timing is the sum over the pages of the best time for each, in milliseconds,
// and the mean allocations for a page.
type timing struct{ ms, allocs float64 }

func (t *timing) add(rounds, pages int, job func()) {
	t.ms += race(rounds, job)[0][0]
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	job()
	runtime.ReadMemStats(&after)
	t.allocs += float64(after.Mallocs-before.Mallocs) / float64(pages)
}

// codec times coding in memory, on one thread. Our decoder is told nothing about
// the stream, while the others are told its coding and size.
func (b *bench) codec() {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	output(nil, "cc", "-O2", filepath.Join(b.root, "internal/bench/libtiff/bench.c"), "-o", "libtiff", "-ltiff")
	libtiff := strings.NewReader(string(output(nil, "./libtiff", must(filepath.Glob("?.pbm"))...)))

	heading("Work", "t4fax ms", "libtiff ms", "Ratio", "x/image ms", "Ratio", "Allocations a page")
	var mhEncode, mhDecode timing
	for coding := t4.MH; coding <= t4.MMR; coding++ {
		var name string
		var theirEncode, theirDecode float64
		must(fmt.Fscan(libtiff, &name, &theirEncode, &theirDecode))
		encode, decode, xImage := b.timeCoding(coding)
		row := func(verb string, ours timing, theirs, xImage float64) {
			other := "| |"
			if xImage > 0 {
				other = fmt.Sprintf("| %.0f | %.0fx", xImage, xImage/ours.ms)
			}
			fmt.Printf("| %s %v | %.2f | %.2f | %.1fx %s | %.0f |\n", verb, coding, ours.ms, theirs/1000, theirs/1000/ours.ms, other, ours.allocs)
		}
		row("Encode", encode, theirEncode, 0)
		row("Decode", decode, theirDecode, xImage.ms)
		if coding == t4.MH {
			mhEncode, mhDecode = encode, decode
		}
	}

	heading("Coding", "Encode ms", "Against MH", "Decode ms", "Against MH")
	for _, method := range []custom.Method{custom.Static, custom.Adaptive} {
		encode, decode := b.timeMethod(method)
		fmt.Printf("| %v | %.2f | %.2f times as long | %.2f | %.2f times as long |\n",
			method, encode.ms, encode.ms/mhEncode.ms, decode.ms, decode.ms/mhDecode.ms)
	}
}

func (b *bench) timeCoding(coding t4.Coding) (encode, decode, xImage timing) {
	var stream []byte
	var got t4.Image
	for _, page := range b.pages {
		encode.add(codecRounds, len(b.pages), func() { stream = must(t4.AppendEncode(stream[:0], page, &t4.Options{Coding: coding})) })
		decode.add(codecRounds, len(b.pages), func() { check(t4.DecodeInto(&got, stream, nil)) })
		same(&got, page)
		if format, ok := map[t4.Coding]ccitt.SubFormat{t4.MH: ccitt.Group3, t4.MMR: ccitt.Group4}[coding]; ok {
			grey := image.NewGray(page.Rect)
			xImage.add(5, len(b.pages), func() { check(ccitt.DecodeIntoGray(grey, bytes.NewReader(stream), ccitt.MSB, format, nil)) })
			same(t4.Convert(grey), page)
		}
	}
	return encode, decode, xImage
}

func (b *bench) timeMethod(method custom.Method) (encode, decode timing) {
	var file bytes.Buffer
	var got t4.Image
	for _, page := range b.pages {
		encode.add(codecRounds, len(b.pages), func() {
			file.Reset()
			check(custom.Encode(&file, page, &custom.Options{Method: method}))
		})
		decode.add(codecRounds, len(b.pages), func() { check(custom.NewReader(bytes.NewReader(file.Bytes()), nil).ReadPageInto(&got)) })
		same(&got, page)
	}
	return encode, decode
}

func same(got, want *t4.Image) {
	if got.Rect != want.Rect || !bytes.Equal(got.Pix, want.Pix) {
		log.Panic("a page came back changed")
	}
}
