package main

import (
	"bytes"
	"fmt"
	"image"
	"log"
	"path/filepath"
	"runtime"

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

func (t *timing) keepBest(pass timing) {
	if t.ms == 0 || pass.ms < t.ms {
		*t = pass
	}
}

// codec times coding in memory, on one thread. Our decoder is told nothing about
// the stream, while the others are told its coding and size.
func (b *bench) codec() {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	output(nil, "cc", "-O2", filepath.Join(b.root, "internal/bench/libtiff/bench.c"), "-o", "libtiff", "-ltiff")

	// The machine's speed drifts, so all take turns, and each keeps its best pass.
	var encode, decode, theirEncode, theirDecode, xImage [t4.MMR + 1]timing
	var ownEncode, ownDecode [custom.Adaptive + 1]timing
	for range 3 {
		libtiff := bytes.NewReader(output(nil, "./libtiff", must(filepath.Glob("?.pbm"))...))
		for c := t4.MH; c <= t4.MMR; c++ {
			var name string
			var encodeMicros, decodeMicros float64
			must(fmt.Fscan(libtiff, &name, &encodeMicros, &decodeMicros))
			theirEncode[c].keepBest(timing{ms: encodeMicros / 1000})
			theirDecode[c].keepBest(timing{ms: decodeMicros / 1000})
			e, d, x := b.timeCoding(c)
			encode[c].keepBest(e)
			decode[c].keepBest(d)
			xImage[c].keepBest(x)
		}
		for m := custom.Static; m <= custom.Adaptive; m++ {
			e, d := b.timeMethod(m)
			ownEncode[m].keepBest(e)
			ownDecode[m].keepBest(d)
		}
	}

	heading("Work", "t4fax ms", "libtiff ms", "Ratio", "x/image ms", "Ratio", "Allocations a page")
	row := func(work string, ours, theirs, xImage timing) {
		other := "| |"
		if xImage.ms > 0 {
			other = fmt.Sprintf("| %.0f | %.0fx", xImage.ms, xImage.ms/ours.ms)
		}
		fmt.Printf("| %s | %.2f | %.2f | %.1fx %s | %.0f |\n", work, ours.ms, theirs.ms, theirs.ms/ours.ms, other, ours.allocs)
	}
	for c := t4.MH; c <= t4.MMR; c++ {
		row("Encode "+c.String(), encode[c], theirEncode[c], timing{})
		row("Decode "+c.String(), decode[c], theirDecode[c], xImage[c])
	}
	heading("Coding", "Encode ms", "Against MH", "Decode ms", "Against MH")
	for m := custom.Static; m <= custom.Adaptive; m++ {
		fmt.Printf("| %v | %.2f | %.1f times as long | %.2f | %.1f times as long |\n",
			m, ownEncode[m].ms, ownEncode[m].ms/encode[t4.MH].ms, ownDecode[m].ms, ownDecode[m].ms/decode[t4.MH].ms)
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
