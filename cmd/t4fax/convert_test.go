package main

import (
	"fmt"
	"image"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/internal/packedpng"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/testimages"
)

func TestTheMainJob(t *testing.T) {
	d := newDesk(t)
	d.run(0, "encode a.png")
	assert.Equal(t, faxtest.Stream(t, pageA, t4.Options{}), d.read("a.g3"))
	d.run(0, "decode b.g3")
	assert.Empty(t, d.out+d.err)
	d.hasPages("b.png", pageB)
	assert.Equal(t, []string{"a.g3", "b.png"}, d.made())
}

func TestCodingFlags(t *testing.T) {
	d := newDesk(t)
	for flags, o := range map[string]t4.Options{
		"--bit-order lsb --align 16":  {BitOrder: t4.LSBFirst, Align: t4.AlignEOL16},
		"--no-eol --align=rows":       {NoEOL: true, Align: t4.AlignRows},
		"--min-row-bits 288":          {MinRowBits: 288},
		"--coding MR":                 {Coding: t4.MR, K: 4},
		"--coding mr --k 3 --align 8": {Coding: t4.MR, K: 3, Align: t4.AlignEOL8},
		"--format g4":                 {Coding: t4.MMR},
	} {
		d.run(0, "encode a.png -o - "+flags)
		assert.Equal(t, faxtest.Stream(t, pageA, o), []byte(d.out), flags)
	}
}

func TestPageFlags(t *testing.T) {
	d := newDesk(t)
	d.write("grey.pgm", []byte("P2 4 2 255 0 100 150 255 0 100 150 255"))
	for flags, want := range map[string][]string{
		"--threshold 120":          {"##..", "##.."},
		"--threshold 70%":          {"###.", "###."},
		"--threshold 120 --invert": {"..##", "..##"},
		"--dither":                 {"##..", "#.#."},
	} {
		d.run(0, "encode grey.pgm --keep-size -o out.pbm "+flags)
		assert.Equal(t, want, faxtest.Rows(d.pages("out.pbm")[0]), flags)
	}
	d.run(0, "encode grey.pgm -o out.tif --dpi 2x4 --width 2048 --resolution standard")
	assert.Equal(t, "t4fax: grey.pgm: page 1: scaled from 4x2 to 408x49 (true size), padded to 2048 wide\n", d.err)
	assert.Equal(t, 98.0, d.info("out.tif")[0].YDPI)
	d.run(0, "encode grey.pgm --quiet")
	assert.Empty(t, d.err)
}

func TestJoinAndSplit(t *testing.T) {
	d := newDesk(t)
	for _, out := range []string{"all.TIFF", "all.pbm", "all.mhc"} {
		d.run(0, "encode two.fax a.png -j 3 -o "+out)
		d.hasPages(out, pageA, pageB, pageA)
	}
	d.run(0, "decode all.TIFF --pages 2- -o pages/")
	d.hasPages("pages/all-2.png", pageB)
	d.run(0, "decode all.mhc --pages 2 -o pages --format g4")
	d.hasPages("pages/all.g4", pageB)
	d.run(0, "decode b.g3 two.fax -o p.png")
	d.hasPages("p-2.png", pageA)
	d.run(0, "encode a.png --coding adaptive")
	assert.Equal(t, "adaptive", d.info("a.mhc")[0].Coding)
	d.run(0, "decode two.fax -o two.pdf")
	assert.Contains(t, string(d.read("two.pdf")), "/Count 2")
	assert.Equal(t, []string{"a.mhc", "all.TIFF", "all.mhc", "all.pbm", "p-1.png", "p-2.png", "p-3.png",
		"pages/all-2.png", "pages/all-3.png", "pages/all.g4", "two.pdf"}, d.made())

	d.run(exitFailed, "decode two.fax --pages 3 -o x.pbm")
	assert.Contains(t, d.err, "two.fax: there is no page 3")
}

func TestPipes(t *testing.T) {
	d := newDesk(t)
	d.stdin = d.read("two.fax")
	d.run(0, "decode - --format tif -o -")
	d.stdin = []byte(d.out)
	d.run(0, "encode - -o -")
	d.stdin = []byte(d.out)
	d.hasPages("-", pageA, pageB)
	d.run(exitFailed, "decode - -o -")
	assert.Contains(t, d.err, "a PNG holds one page")
	assert.Empty(t, d.out)
}

func TestResolution(t *testing.T) {
	d := newDesk(t)
	d.write("fn5f3a2c1S0.01", d.read("b.g3"))
	d.run(0, "decode fn5f3a2c1S0.01")
	assert.Contains(t, d.err, "--square")
	d.run(0, "encode fn5f3a2c1S0.01.png -o kept.tif")
	page := d.info("kept.tif")[0]
	assert.Equal(t, []any{70, 98.0}, []any{page.Height, page.YDPI})

	for args, want := range map[string]image.Point{"kept.tif": {1728, 140}, "b.g3 --resolution superfine": {3456, 70}, "b.g3": {1728, 70}} {
		d.run(0, "decode --square -o square.pbm "+args)
		assert.Equal(t, want, d.pages("square.pbm")[0].Rect.Size(), args)
	}
	d.run(0, "decode kept.tif -o x.pdf --resolution fine --width 9")
	assert.Regexp(t, "(?s)--resolution does not apply.*are for raw streams", d.err)
}

func TestRawStreamFlags(t *testing.T) {
	d := newDesk(t)
	d.write("x.g4", faxtest.Stream(t, faxtest.Page("#...", "##.."), t4.Options{Coding: t4.MMR, BitOrder: t4.LSBFirst}))
	d.run(0, "decode x.g4 --coding mmr --width 4 --height 1 --bit-order lsb --invert -o x.pbm")
	d.hasPages("x.pbm", faxtest.Page(".###"))
	d.run(exitFailed, "decode b.g3 --width 2048")
	assert.Contains(t, d.err, "without those flags")
	d.write("blank.g4", faxtest.Stream(t, faxtest.Letter(0, 50), t4.Options{Coding: t4.MMR}))
	d.run(0, "decode blank.g4 --quiet")
	assert.Contains(t, d.err, "1728 is a guess; give it with decode --width")
}

func TestNothingIsOverwrittenByAccident(t *testing.T) {
	d := newDesk(t)
	d.write("b.png", []byte("mine"))
	d.run(exitFailed, "decode b.g3")
	assert.Contains(t, d.err, "b.png: the file exists; give --force")
	d.run(exitFailed, "decode missing.g3 -o b.png")
	assert.Equal(t, "mine", string(d.read("b.png")))
	d.run(0, "decode b.g3 --force")
	d.run(0, "decode a.png -o b.png")
	d.hasPages("b.png", pageA)

	require.NoError(t, os.Link("b.g3", "link.g3"))
	for _, line := range []string{"encode b.g3 --force", "encode b.g3 -o ./link.g3", "encode b.png b.g3 -f"} {
		d.run(exitFailed, line)
		assert.Contains(t, d.err, "this is an input")
		d.hasPages("b.g3", pageB)
	}
	d.run(exitFailed, "decode b.g3 b.png --format tif --force")
	assert.Contains(t, d.err, "b.tif: another input")
	d.hasPages("b.tif", pageB)
}

func TestRefusalsNameTheFileAndTheCause(t *testing.T) {
	d := newDesk(t)
	for want, data := range map[string]string{
		"the file is empty":            "",
		"not a fax":                    "Dear all,\n",
		"the PNG is cut off":           string(d.read("a.png")[:300]),
		"--max-pixels raises it":       "P4 100000 100000\n",
		"--max-side raises it":         "P4 2000000 1\n",
		"gs -q":                        "%PDF-1.4",
		"heif-convert":                 "\x00\x00\x00\x18ftypheic",
		"rsvg-convert":                 "\xEF\xBB\xBF<?xml version='1.0'?>\n<svg>",
		"gzip -d":                      "\x1F\x8B\x08\x00",
		"newer version":                "\x89MHC\x09",
		"invalid TIFF: the directory ": "II*\x00\x08\x00\x00\x00",
	} {
		d.write("two.fax", []byte(data))
		d.run(exitFailed, "encode two.fax -o out.tif")
		assert.Regexp(t, "(?s)^t4fax: two.fax: .*"+want, d.err)
	}
	d.run(exitFailed, "encode a.png --max-pixels 9999")
	d.run(exitFailed, "encode a.png --max-side 999")
	d.run(exitFailed, "encode . \x1B[2J")
	assert.Regexp(t, `(?s)directory.*"\\x1b\[2J": .*2 of 2 files failed`, d.err)
	assert.Empty(t, d.made())
}

func TestOneBadInputDoesNotStopTheOthers(t *testing.T) {
	d := newDesk(t)
	d.run(exitFailed, "decode b.g3 missing.g3 two.fax -o all.tif")
	assert.Regexp(t, "(?s)missing.g3: .*1 of 3 files failed.*all.tif: written without", d.err)
	d.hasPages("all.tif", pageB, pageA, pageB)
	d.run(exitFailed, "decode b.g3 missing.g3 --strict -o none.tif")
	d.run(exitFailed, "decode missing.g3 b.g3")
	assert.Equal(t, []string{"all.tif", "b.png"}, d.made())
}

func TestDamageIsNeverHidden(t *testing.T) {
	d := newDesk(t)
	d.write("two.fax", slices.Concat(testimages.Damage(d.read("b.g3"), 1, 2, 24), d.read("b.g3")))
	d.run(0, "decode two.fax --quiet -o out.pbm")
	assert.Regexp(t, `^t4fax: two.fax: page 1: 2 rows damaged: \d+, \d+ \(.*\); repaired\n$`, d.err)
	assert.Len(t, d.info("two.fax")[0].Damage, 2)
	d.run(exitFailed, "decode two.fax --strict")
	assert.Regexp(t, `two.fax: page 1: row \d+, bit \d+: .*without --strict`, d.err)
	assert.Equal(t, []string{"out.pbm", "two-2.png"}, d.made())

	d.run(0, "decode two.fax -o cut.tif")
	d.write("cut.tif", d.read("cut.tif")[:1000])
	d.run(0, "info cut.tif")
	assert.Contains(t, d.err, "any pages after page 1 are lost")

	d.write("junk.g3", slices.Concat(d.read("b.g3"), slices.Repeat([]byte("junk "), 40)))
	d.run(0, "info junk.g3")
	assert.Contains(t, d.err, "junk.g3: 200 bytes belong to no page")
	d.run(exitFailed, "info junk.g3 --strict")
}

func TestProgress(t *testing.T) {
	d := newDesk(t)
	defer func(old time.Duration) { progressDelay = old }(progressDelay)
	progressDelay = 0
	var names []string
	for i := range 30 {
		names = append(names, fmt.Sprint(i, ".png"))
		d.write(names[i], packedpng.Append(nil, faxtest.Letter(380, 381+i)))
	}
	d.run(0, "encode -j 4 -o all.tif", names...)
	assert.Empty(t, d.err)
	for i, m := range d.pages("all.tif") {
		require.Equal(t, 1+i, m.Rect.Dy())
	}
	d.terminal = true
	d.run(0, "encode -o all.tif", names...)
	assert.Regexp(t, "\rt4fax: 29 of 30 files, 30 pages\r +\rt4fax: 0 of 30 files failed\n$", d.err)
}
