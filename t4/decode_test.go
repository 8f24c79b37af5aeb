package t4_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/testimages"
)

func decode(t testing.TB, stream []byte, o *t4.Options) *t4.Image {
	t.Helper()
	m := new(t4.Image)
	require.NoError(t, t4.DecodeInto(m, stream, o), "%d bytes: %x...", len(stream), stream[:min(len(stream), 40)])
	return m
}

func decodeAll(t testing.TB, stream []byte, o *t4.Options) []*t4.Image {
	t.Helper()
	pages, err := t4.DecodeAll(bytes.NewReader(stream), o)
	require.NoError(t, err)
	return pages
}

var strict = &t4.Options{Strict: true}

func everyForm() (forms []t4.Options) {
	for _, o := range []t4.Options{
		{}, {Align: t4.AlignEOL8}, {Align: t4.AlignEOL16}, {Align: t4.AlignRows}, {MinRowBits: 288}, {NoEndMark: true},
		{NoEOL: true}, {NoEOL: true, Align: t4.AlignRows},
		{Coding: t4.MR}, {Coding: t4.MR, K: 1000}, {Coding: t4.MR, Align: t4.AlignEOL8}, {Coding: t4.MR, NoEndMark: true},
		{Coding: t4.MMR}, {Coding: t4.MMR, Align: t4.AlignRows}, {Coding: t4.MMR, NoEndMark: true},
	} {
		for o.BitOrder = t4.MSBFirst; o.BitOrder <= t4.LSBFirst; o.BitOrder++ {
			forms = append(forms, o)
		}
	}
	return forms
}

func hasEOLs(o t4.Options) bool { return o.Coding != t4.MMR && !o.NoEOL }

func TestEveryFormIsDetected(t *testing.T) {
	pages := []*t4.Image{
		faxtest.Letter(0, 500), faxtest.Letter(385, 420), testimages.Form(1), testimages.Drawing(1), testimages.Halftone(1),
		faxtest.Random(1, 2048, 50), faxtest.Random(2, 2432, 50), faxtest.Random(3, 4864, 50),
	}
	for _, o := range everyForm() {
		for i, m := range pages {
			got := decode(t, faxtest.Stream(t, m, o), strict)
			faxtest.Same(t, m, got, "page %d, %+v", i, o)
			want := t4.Format{Coding: max(o.Coding, t4.MH), BitOrder: o.BitOrder, Width: m.Rect.Dx(), EOL: hasEOLs(o), AlignedRows: o.Align == t4.AlignRows}
			want.WidthGuessed = o.Coding == t4.MMR && i == 3 // the drawing's frame is all that nears the edge
			require.Equal(t, want, got.Format, "page %d", i)
		}
	}
}

func TestAnyWidthIsFoundBetweenEOLs(t *testing.T) {
	for seed := range uint64(150) {
		width := 1 + rand.New(rand.NewPCG(seed, 0)).IntN(4<<(seed%12))
		m := faxtest.Random(seed, width, 2+int(seed%30))
		for _, o := range []t4.Options{{}, {BitOrder: t4.LSBFirst}, {Coding: t4.MR}, {Coding: t4.MR, BitOrder: t4.LSBFirst, Align: t4.AlignEOL8}} {
			faxtest.Same(t, m, decode(t, faxtest.Stream(t, m, o), strict), "seed %d, %+v", seed, o)
		}
	}
}

func TestBlankAndWorstPages(t *testing.T) {
	for _, o := range everyForm() {
		if o.Coding == t4.MMR && o.NoEndMark {
			continue // a blank one is nothing but ones
		}
		for _, m := range []*t4.Image{testimages.Blank(), testimages.Worst()} {
			m.Rect.Max.Y = 100
			faxtest.Same(t, m, decode(t, faxtest.Stream(t, m, o), strict), "%+v", o)
		}
	}
}

func TestWidthWithoutEOLs(t *testing.T) {
	odd := faxtest.Letter(300, 500)
	odd.Rect.Max.X = 1600
	for _, o := range []t4.Options{{Coding: t4.MMR}, {NoEOL: true}} {
		got := decode(t, faxtest.Stream(t, odd, o), strict)
		faxtest.Same(t, odd, got)
		assert.False(t, got.Format.WidthGuessed)
	}

	framed := faxtest.Random(1, 300, 60) // every row starts and ends in black
	for y := range 60 {
		framed.SetColorIndex(0, y, 1)
		framed.SetColorIndex(299, y, 1)
	}
	faxtest.Same(t, framed, decode(t, faxtest.Stream(t, framed, t4.Options{NoEOL: true}), strict))

	// No code of this page reaches the right edge.
	box := t4.NewImage(image.Rect(0, 0, 2000, 50))
	box.Pix[5*box.Stride] = 0x3C
	stream := faxtest.Stream(t, box, t4.Options{Coding: t4.MMR})
	assert.Equal(t, t4.Format{Coding: t4.MMR, BitOrder: t4.MSBFirst, Width: 1728, WidthGuessed: true}, decode(t, stream, nil).Format)
	assert.False(t, decode(t, stream, &t4.Options{Width: 2000}).Format.WidthGuessed)

	err := t4.DecodeInto(new(t4.Image), faxtest.Stream(t, faxtest.Random(4, 18, 30), t4.Options{Coding: t4.MMR}), nil)
	assert.ErrorIs(t, err, t4.ErrWidthUnknown)
}

func TestWhatComesAroundAPage(t *testing.T) {
	m := faxtest.Letter(385, 450)
	plain, noRTC := faxtest.Stream(t, m, t4.Options{}), faxtest.Stream(t, m, t4.Options{NoEndMark: true})
	digits, mr := faxtest.Digits(plain), faxtest.Digits(faxtest.Stream(t, m, t4.Options{Coding: t4.MR}))
	for name, stream := range map[string][]byte{
		"no first EOL":           faxtest.Bits(digits[12:]),
		"no first EOL or tag":    faxtest.Bits(mr[13:]),
		"repeated first EOL":     faxtest.Bits(strings.Repeat(eol, 8) + digits),
		"long fill first":        slices.Concat(make([]byte, 300_000), plain),
		"long fill before a row": faxtest.Bits(strings.Replace(digits, "000000000001", strings.Repeat("0", 400_000)+"1", 3)),
		"noise with a false EOL": slices.Concat([]byte("\xFF\xFF\x51\x2F\x00\x13\x89\xB7\x71\xD9\x00\x00"), plain),
		"line end after the RTC": append(slices.Clone(plain), "\r\n\x1A"...),
		"line end and no RTC":    append(slices.Clone(noRTC), "\r\n"...),
		"padded with ones":       faxtest.Bits(strings.TrimRight(faxtest.Digits(noRTC), "0") + "1111111")[:len(noRTC)],
		"one EOL and a line end": append(faxtest.Bits(faxtest.Digits(noRTC)+eol), '\n'),
		"modem reply after":      append(slices.Clone(plain), "\x10\x03\r\nOK\r\n+FHNG: 0\r\n"...),
	} {
		faxtest.SamePages(t, []*t4.Image{m}, decodeAll(t, stream, strict), name)
	}
}

func TestEmptyRunBeforeTheEOL(t *testing.T) {
	row := "0111 11 00110101" // white 2, black 2, and mgetty's white 0
	assert.Equal(t, []string{"..##", "..##"}, faxtest.Rows(decode(t, faxtest.Bits(eol+row+eol+row+strings.Repeat(eol, 6)), strict)))
}

func TestJoinedPages(t *testing.T) {
	var forms []t4.Options
	for _, o := range everyForm() {
		if !o.NoEndMark && !o.NoEOL {
			forms = append(forms, o)
		}
	}
	for i, first := range forms {
		for k, second := range forms {
			pages := []*t4.Image{faxtest.Letter(385, 420+i+k), faxtest.Random(uint64(k), 2048, 40)}
			clear(pages[1].Row(0)) // its code starts with seven zeros
			stream := slices.Concat(faxtest.Stream(t, pages[0], first), faxtest.Stream(t, pages[1], second))
			faxtest.SamePages(t, pages, decodeAll(t, stream, strict), "%+v then %+v", first, second)
		}
	}
}

func TestDigifax(t *testing.T) {
	m := faxtest.Letter(385, 420)
	for _, o := range []t4.Options{{}, {BitOrder: t4.LSBFirst}, {NoEndMark: true}} {
		var stream []byte
		for fine := range byte(2) {
			header := append([]byte("\x00PC Research, Inc"), make([]byte, 47)...)
			header[29] = fine
			stream = slices.Concat(stream, header, faxtest.Stream(t, m, o))
		}
		pages := decodeAll(t, stream, strict)
		faxtest.SamePages(t, []*t4.Image{m, m}, pages, "%+v", o)
		assert.Equal(t, []t4.Resolution{t4.Standard, t4.Fine}, []t4.Resolution{pages[0].Resolution, pages[1].Resolution})
	}
}

func TestHeight(t *testing.T) {
	m := faxtest.Letter(385, 420)
	stream := faxtest.Stream(t, m, t4.Options{})
	short := faxtest.Letter(385, 395)
	faxtest.SamePages(t, []*t4.Image{short, short}, decodeAll(t, slices.Concat(stream, stream), &t4.Options{Height: 10}))

	long := decode(t, stream, &t4.Options{Height: 40})
	assert.Equal(t, append(m.Pix, make([]byte, 5*m.Stride)...), long.Pix)
	assert.Equal(t, []t4.Damage{{Row: 35, Rows: 5, Bit: int64(len(stream)) * 8, Err: t4.ErrMissingRows}}, long.Damage)
	assert.ErrorIs(t, t4.DecodeInto(long, stream, &t4.Options{Height: 40, Strict: true}), t4.ErrMissingRows)
}

func TestWhatIsNoFaxIsRefused(t *testing.T) {
	inputs := [][]byte{nil, make([]byte, 9000), bytes.Repeat([]byte{0xFF}, 9000), []byte("Dear all,\n"), bytes.Repeat([]byte("U"), 3000),
		bytes.Repeat([]byte("The quick brown fox. "), 400), append([]byte("\x7FELF\x02\x01"), bytes.Repeat([]byte{7, 0, 0, 0, 1, 0, 0, 0}, 300)...)}
	inputs = append(inputs, bytes.Repeat([]byte("junk\xA0"), 200), bytes.Repeat([]byte{0xB7, 0x76, 0xEE}, 900))
	for seed := range 300 {
		noise := make([]byte, 1+seed*seed/3)
		rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(noise)
		inputs = append(inputs, noise)
	}
	for i, data := range inputs {
		_, err := t4.Decode(bytes.NewReader(data))
		assert.ErrorIs(t, err, t4.ErrNotFax, i)
	}
}

func TestUncompressedModeIsRefusedByName(t *testing.T) {
	err := t4.DecodeInto(new(t4.Image), faxtest.Bits("1 0000001111 01 001 1 00000010"+eol+eol), &t4.Options{Coding: t4.MMR})
	assert.ErrorIs(t, err, t4.ErrUncompressed)
	assert.ErrorIs(t, err, errors.ErrUnsupported)
}

func TestLimitsEndOnlyThePage(t *testing.T) {
	small := faxtest.Letter(385, 420)
	for _, o := range []t4.Options{{}, {Coding: t4.MMR}} {
		stream := slices.Concat(faxtest.Stream(t, faxtest.Letter(385, 500), o), faxtest.Stream(t, small, o))
		r := t4.NewReader(bytes.NewReader(stream), &t4.Options{Limits: t4.Limits{Pixels: 50 * 1728}})
		_, err := r.ReadPage()
		assert.Equal(t, &t4.LimitError{Width: 1728, Height: 51, Limit: 50 * 1728}, err)
		got, err := r.ReadPage()
		require.NoError(t, err)
		faxtest.Same(t, small, got)
	}
	_, err := t4.DecodeConfig(bytes.NewReader(faxtest.Stream(t, t4.NewImage(image.Rect(0, 0, 1<<20+1, 2)), t4.Options{})))
	assert.Equal(t, &t4.LimitError{Width: 1<<20 + 1, Height: 1, Limit: 1 << 20, Side: true}, err)
}

func TestAwkwardReaders(t *testing.T) {
	m := faxtest.Letter(0, 1400)
	for _, o := range []t4.Options{{BitOrder: t4.LSBFirst}, {Coding: t4.MR}, {Coding: t4.MMR}} {
		stream := bytes.Repeat(faxtest.Stream(t, m, o), 3)
		pages, err := t4.DecodeAll(iotest.DataErrReader(iotest.OneByteReader(bytes.NewReader(stream))), strict)
		require.NoError(t, err)
		faxtest.SamePages(t, []*t4.Image{m, m, m}, pages)

		failure := errors.New("line dropped")
		for _, n := range []int{0, 100, len(stream) / 2, len(stream) - 1} {
			_, err = t4.DecodeAll(io.MultiReader(bytes.NewReader(stream[:n]), iotest.ErrReader(failure)), nil)
			assert.ErrorIs(t, err, failure)
		}
	}
}

func TestRowByRow(t *testing.T) {
	m := faxtest.Letter(385, 420)
	stream := faxtest.Stream(t, m, t4.Options{Coding: t4.MR})
	r := t4.NewReader(bytes.NewReader(slices.Concat(stream, stream, bytes.Repeat([]byte("trailer "), 20))), nil)
	row := make([]byte, m.Stride)
	for _, rows := range []int{3, 35} { // the first page is left unfinished
		format, err := r.NextPage()
		require.NoError(t, err)
		require.Equal(t, 1728, format.Width)
		require.ErrorIs(t, r.ReadRow(row[1:]), io.ErrShortBuffer)
		for y := range rows {
			require.NoError(t, r.ReadRow(row))
			require.Equal(t, m.Row(y), row)
		}
	}
	assert.Equal(t, io.EOF, r.ReadRow(row))
	_, err := r.NextPage()
	assert.Equal(t, io.EOF, err)
	assert.EqualValues(t, 160, r.Ignored())
}

func TestReuseAllocatesNothing(t *testing.T) {
	for _, m := range []*t4.Image{testimages.Form(1), testimages.Worst()} {
		for coding := t4.MH; coding <= t4.MMR; coding++ {
			var stream []byte
			var got t4.Image
			o := &t4.Options{Coding: coding}
			allocations := 1.0
			for try := 0; allocations > 0 && try < 30; try++ { // the race detector empties pools at random
				allocations = testing.AllocsPerRun(1, func() {
					stream, _ = t4.AppendEncode(stream[:0], m, o)
					_ = t4.DecodeInto(&got, stream, nil)
				})
			}
			faxtest.Same(t, m, &got)
			assert.Zero(t, allocations)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	var group sync.WaitGroup
	for i, o := range everyForm() {
		m := faxtest.Letter(380, 450+i)
		group.Go(func() {
			var stream bytes.Buffer
			assert.NoError(t, t4.Encode(&stream, m, &o))
			if got, err := t4.Decode(&stream); assert.NoError(t, err) {
				assert.Equal(t, m.Pix, got.(*t4.Image).Pix)
			}
		})
	}
	group.Wait()
}

func TestImageDecode(t *testing.T) {
	for seed := range uint64(30) {
		m := faxtest.Random(seed, 1728, 10)
		for _, o := range slices.DeleteFunc(everyForm(), func(o t4.Options) bool { return !hasEOLs(o) }) {
			stream := slices.Concat(make([]byte, seed%2*5), faxtest.Stream(t, m, o))
			got, name, err := image.Decode(bytes.NewReader(stream))
			require.NoError(t, err, "% x", stream[:4])
			require.Equal(t, "g3", name)
			faxtest.Same(t, m, got)
			config, _, err := image.DecodeConfig(bytes.NewReader(stream))
			require.NoError(t, err)
			require.Equal(t, image.Config{ColorModel: m.ColorModel(), Width: 1728, Height: 10}, config)
		}
	}
}

func TestOtherFormatsAreNotClaimed(t *testing.T) {
	for _, head := range []string{"\x00\x00\x01\x00", "\x00\x00\x02\x00", "\x00\x01\x00\x00", "\x00\x00\x00\x0CjP  ", "\x00\x00\x00\x18ftypheic", "\x00\x00\x00\x1Cftypavif"} {
		_, _, err := image.Decode(strings.NewReader(head + strings.Repeat("x", 40)))
		assert.Equal(t, image.ErrFormat, err, fmt.Sprintf("%q", head))
	}
}
