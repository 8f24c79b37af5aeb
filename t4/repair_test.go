package t4_test

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/bitio"
	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/testimages"
)

func listed(m *t4.Image, y int) bool {
	return slices.ContainsFunc(m.Damage, func(d t4.Damage) bool { return d.Row <= y && y < d.Row+d.Rows })
}

// rowStarts returns the bit at which each row of an MH stream starts.
func rowStarts(m *t4.Image) (starts []int) {
	at := 12
	for _, row := range faxtest.Rows(m) {
		starts, at = append(starts, at), at+len(faxtest.Encode1D(row))+12
	}
	return starts
}

// The bits take in blank rows, text and EOLs, so the flips join and split rows too.
func TestASingleFlipKeepsTheHeight(t *testing.T) {
	m := faxtest.Letter(368, 400)
	starts := rowStarts(m)
	for _, o := range []t4.Options{{}, {Coding: t4.MR, K: 4}, {MinRowBits: 64}} {
		clean := faxtest.Stream(t, m, o)
		exact, wrong, trials := 0, 0, 0
		for bit := starts[1] + 8; bit < 2500; bit += 1 + bit/500 {
			trials++
			stream := slices.Clone(clean)
			bitio.Flip(stream, bit)
			got := decode(t, stream, nil)
			require.Equal(t, m.Rect, got.Rect, "%+v, bit %d", o, bit)
			if bytes.Equal(m.Pix, got.Pix) {
				exact++
			} else {
				wrong += faxtest.WrongPixels(m, got)
			}
		}
		assert.Greater(t, exact, trials/2, "%+v", o)
		assert.Less(t, wrong, 40*trials, "%+v", o)
	}
}

func TestABurstCostsOnlyItsOwnPixels(t *testing.T) {
	m := faxtest.Letter(380, 400)
	starts := rowStarts(m)
	stream := faxtest.Stream(t, m, t4.Options{})
	copy(stream[(starts[10]+starts[11])/16:], "\xFF\xA5\xFF")
	got := decode(t, stream, nil)
	require.Len(t, got.Damage, 1)
	assert.Equal(t, []int{10, 1}, []int{got.Damage[0].Row, got.Damage[0].Rows})
	assert.Equal(t, m.Row(10)[:80], got.Row(10)[:80], "the head")
	assert.Equal(t, m.Row(10)[130:], got.Row(10)[130:], "the tail")
	assert.Less(t, faxtest.WrongPixels(m, got), 20)
}

func TestABurstOverEOLsKeepsTheHeight(t *testing.T) {
	m := faxtest.Letter(340, 400)
	for _, tc := range []struct{ row, bytes int }{{10, 3}, {10, 11}, {50, 3}} {
		stream := faxtest.Stream(t, m, t4.Options{})
		copy(stream[rowStarts(m)[tc.row]/8-2:], bytes.Repeat([]byte{0xB7}, tc.bytes))
		got := decode(t, stream, nil)
		require.Equal(t, m.Rect, got.Rect, tc)
		assert.True(t, listed(got, tc.row-1) && listed(got, tc.row), got.Damage)
		assert.Less(t, faxtest.WrongPixels(m, got), 30)
	}
}

func TestDamageDoesNotMisleadDetection(t *testing.T) {
	m := faxtest.Letter(380, 800)
	for seed := range uint64(8) {
		for _, o := range []t4.Options{{}, {BitOrder: t4.LSBFirst}, {Coding: t4.MR, BitOrder: t4.LSBFirst}, {Align: t4.AlignEOL8}} {
			stream := faxtest.Stream(t, m, o)
			stream = slices.Concat(testimages.Damage(stream[:300], seed, 4, 1), testimages.Damage(stream[300:], seed, 60, 1+23*int(seed%2)))
			pages := decodeAll(t, stream, nil)
			require.Len(t, pages, 1)
			assert.Equal(t, t4.Format{Coding: max(o.Coding, t4.MH), BitOrder: max(o.BitOrder, t4.MSBFirst), Width: 1728, EOL: true}, pages[0].Format)
			assert.InDelta(t, 420, pages[0].Rect.Dy(), 5, "seed %d, %+v", seed, o)
		}
	}
}

func TestStrictSaysWhere(t *testing.T) {
	const good = "010011011 00110101"
	for bad, want := range map[string]*t4.RowError{
		"0111 11":               {Row: 1, Bit: 47, Err: t4.ErrShortRow},
		"0111 11 010011011":     {Row: 1, Bit: 47, Err: t4.ErrLongRow},
		"0111 11 00000000111 1": {Row: 1, Bit: 47, Err: t4.ErrInvalidCode},
		good + "111":            {Row: 1, Bit: 58, Err: t4.ErrMissingEOL},
	} {
		stream := faxtest.Bits(eol + good + eol + bad + strings.Repeat(eol+good, 9) + strings.Repeat(eol, 6))
		assert.Equal(t, want, t4.DecodeInto(new(t4.Image), stream, strict))
		got := decode(t, stream, nil)
		assert.Equal(t, 11, got.Rect.Dy())
		assert.Equal(t, []t4.Damage{{Row: 1, Rows: 1, Bit: want.Bit, Err: want.Err}}, got.Damage)
	}
}

func TestABadFirstRowDoesNotSetTheWidth(t *testing.T) {
	blank := faxtest.Digits(faxtest.Stream(t, faxtest.Letter(0, 20), t4.Options{}))
	got := decode(t, faxtest.Bits(eol+faxtest.Encode1D(strings.Repeat("...##", 20))+blank), nil)
	assert.Equal(t, []any{1728, 21, 1}, []any{got.Rect.Dx(), got.Rect.Dy(), len(got.Damage)})
}

func TestAHitInTheRTC(t *testing.T) {
	m := faxtest.Letter(385, 420)
	clean := faxtest.Stream(t, m, t4.Options{})
	for bit := len(clean)*8 - 80; bit < len(clean)*8-8; bit++ {
		stream := slices.Concat(clean, clean)
		bitio.Flip(stream, bit)
		faxtest.SamePages(t, []*t4.Image{m, m}, decodeAll(t, stream, nil), "bit %d", bit)
	}
}

func TestOneBadPageDoesNotLoseTheNext(t *testing.T) {
	m := faxtest.Letter(380, 480)
	for _, o := range []t4.Options{{}, {Coding: t4.MMR}} {
		clean := faxtest.Stream(t, m, o)
		stream := slices.Concat(clean, clean)
		copy(stream[len(clean)/2:], "\x80\x20\x08\x02\x00\x80")

		pages := decodeAll(t, stream, nil)
		require.Len(t, pages, 2)
		require.NotEmpty(t, pages[0].Damage)
		assert.Equal(t, m.Pix[:20*m.Stride], pages[0].Pix[:20*m.Stride], "the rows before the hit")
		faxtest.Same(t, m, pages[1])

		r := t4.NewReader(bytes.NewReader(stream), strict)
		_, err := r.ReadPage()
		require.IsType(t, &t4.RowError{}, err)
		second, err := r.ReadPage()
		require.NoError(t, err)
		faxtest.Same(t, m, second)
	}
}

func TestCutAtEveryByte(t *testing.T) {
	m := faxtest.Letter(378, 398)
	for _, o := range []t4.Options{{}, {Coding: t4.MR, BitOrder: t4.LSBFirst}, {Coding: t4.MMR}, {NoEOL: true}} {
		stream, rows := faxtest.Stream(t, m, o), 0
		for n := range len(stream) + 1 {
			var got t4.Image
			if err := t4.DecodeInto(&got, stream[:n], &t4.Options{Width: 1728}); err != nil {
				require.ErrorIs(t, err, t4.ErrNotFax)
				require.Less(t, n, 300, "%+v", o) // without EOLs, a few rows prove nothing
				continue
			}
			whole := got.Rect.Dy()
			if len(got.Damage) > 0 {
				whole--
				require.Equal(t, []any{1, whole, io.ErrUnexpectedEOF}, []any{len(got.Damage), got.Damage[0].Row, got.Damage[0].Err}, "%+v, %d bytes", o, n)
			}
			require.Equal(t, m.Pix[:whole*m.Stride], got.Pix[:whole*m.Stride], "%+v, %d bytes", o, n)
			require.GreaterOrEqual(t, whole, rows)
			rows = whole
		}
		assert.Equal(t, 20, rows)
	}
}

func TestEveryRowBad(t *testing.T) {
	good := strings.Repeat(eol+"010011011 00110101", 50)
	got := decode(t, faxtest.Bits(good+strings.Repeat(eol+strings.Repeat("0111 11 1000 11 1011 10", 6), 3000)), nil)
	assert.Equal(t, 3050, got.Rect.Dy())
	assert.True(t, listed(got, 50) && listed(got, 3000) && !listed(got, 49))
}

func TestNoiseLongerThanTheWindow(t *testing.T) {
	m := faxtest.Letter(385, 420)
	half := faxtest.Stream(t, m, t4.Options{NoEndMark: true})
	stream := slices.Concat(half, bytes.Repeat([]byte{0xB7}, 200_000), half)
	got := decode(t, stream, nil)
	assert.Equal(t, m.Pix, got.Pix[len(got.Pix)-len(m.Pix):])
	assert.NotEmpty(t, got.Damage)

	slowly, err := t4.Decode(iotest.HalfReader(bytes.NewReader(stream)))
	require.NoError(t, err)
	assert.Equal(t, got, slowly)
}

func FuzzDecode(f *testing.F) {
	for i, o := range everyForm() {
		stream := faxtest.Stream(f, faxtest.Letter(381, 385+i%8), o)
		f.Add(slices.Concat(stream, testimages.Damage(stream, 1, 2, 1)), byte(0), uint16(0), byte(0))
		f.Add(faxtest.Stream(f, faxtest.Random(1, 70, 12), o), byte(o.Coding), uint16(70), byte(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, coding byte, width uint16, height byte) {
		o := t4.Options{Coding: t4.Coding(coding % 4), Width: int(width), Height: int(height), Limits: t4.Limits{Pixels: 1 << 22}}
		var first, strictly t4.Image
		err := t4.DecodeInto(&first, data, &o)
		o.Strict = true
		strictErr := t4.DecodeInto(&strictly, data, &o)
		if o.Strict = false; err == nil {
			require.Equal(t, len(first.Damage) == 0, strictErr == nil, "repair is never hidden: %v", strictErr)
		}
		r := t4.NewReader(bytes.NewReader(data), &o)
		for pages := 0; ; pages++ {
			require.LessOrEqual(t, pages, len(data))
			m, err := r.ReadPage()
			if _, tooLarge := errors.AsType[*t4.LimitError](err); tooLarge {
				continue
			} else if err != nil {
				return
			}
			end := 0
			for _, d := range m.Damage {
				require.True(t, d.Row >= end && d.Rows > 0 && d.Row+d.Rows <= m.Rect.Dy(), "%+v in %v", m.Damage, m.Rect)
				end = d.Row + d.Rows
			}
			again := t4.Options{Coding: m.Format.Coding, BitOrder: t4.MSBFirst, Width: m.Rect.Dx(), Height: m.Rect.Dy(), Strict: true}
			faxtest.Same(t, m, decode(t, faxtest.Stream(t, m, again), &again))
		}
	})
}

// The fast two-dimensional decoder must agree with the plain one.
func FuzzTwoDimensional(f *testing.F) {
	f.Add(faxtest.Stream(f, faxtest.Random(1, 300, 12), t4.Options{Coding: t4.MMR}), uint16(299))
	f.Fuzz(func(t *testing.T, data []byte, size uint16) {
		width := int(size)%3000 + 1
		rows := []string{strings.Repeat(".", width)}
		for code := faxtest.Digits(data); len(rows) < 50; {
			row, rest, ok := faxtest.Decode2D(code, rows[len(rows)-1])
			if !ok {
				break
			}
			rows, code = append(rows, row), rest
		}
		if rows = rows[1:]; len(rows) > 0 {
			o := t4.Options{Coding: t4.MMR, BitOrder: t4.MSBFirst, Width: width, Height: len(rows), Strict: true}
			if got := decode(t, data, &o); !got.Format.AlignedRows {
				require.Equal(t, rows, faxtest.Rows(got))
			}
		}
	})
}
