package mh_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/mh"
)

func coders(t testing.TB, table *mh.Table) (*mh.Encoder, *mh.Decoder) {
	e, err := mh.NewEncoder(table)
	require.NoError(t, err)
	d, err := mh.NewDecoder(table)
	require.NoError(t, err)
	return e, d
}

func encode(t testing.TB, e *mh.Encoder, row mh.Row) string {
	var out mh.Bits
	require.NoError(t, e.EncodeRow(&out, row))
	return faxtest.Digits(out.Bytes)[:out.Len()]
}

// checkRow wants row to have the code, and the code to give the row both with
// nothing after it, for the careful loop, and with much, for the fast one.
func checkRow(t *testing.T, e *mh.Encoder, d *mh.Decoder, row mh.Row, code string) {
	t.Helper()
	code = strings.ReplaceAll(code, " ", "")
	require.Equal(t, code, encode(t, e, row))
	for _, after := range []string{"", strings.Repeat("0111", 20)} {
		got, next, err := d.DecodeRow(nil, faxtest.Bits("111"+code+after), 3, row.Width())
		require.NoError(t, err)
		require.Equal(t, row, got)
		require.Equal(t, 3+len(code), next)
	}
}

func TestHandWrittenRows(t *testing.T) {
	e, d := coders(t, mh.T4())
	checkRow(t, e, d, mh.Row{0, 1, 8}, "00110101 010 1111")                        // white 0, black 1, white 7
	checkRow(t, e, d, mh.Row{66, 69}, "11011 0111 10")                             // white 64+2, black 3
	checkRow(t, e, d, mh.Row{1728}, "010011011 00110101")                          // white 1728+0
	checkRow(t, e, d, mh.Row{0, 1728}, "00110101 0000001100101 0000110111")        // white 0, black 1728+0
	checkRow(t, e, d, mh.Row{2623}, "000000011111 00110100")                       // white 2560+63
	checkRow(t, e, d, mh.Row{2624}, "000000011111 11011 00110101")                 // white 2560+64+0
	checkRow(t, e, d, mh.Row{5120, 5122}, "000000011111 000000011111 00110101 11") // white 2560+2560+0, black 2
}

func TestEveryRunLengthInBothColours(t *testing.T) {
	e, d := coders(t, mh.T4())
	for run := 1; run <= 5300; run++ {
		n := int32(run)
		code := faxtest.RunCode(mh.White, run) + faxtest.RunCode(mh.Black, run) + faxtest.RunCode(mh.White, 2)
		checkRow(t, e, d, mh.Row{n, 2 * n, 2*n + 2}, code)
	}
}

func TestRandomRowsAgainstTheReference(t *testing.T) {
	e, d := coders(t, mh.T4())
	for seed, width := range []int{1, 7, 8, 9, 63, 64, 65, 511, 512, 513, 1728, 6001} {
		m := faxtest.Random(uint64(seed), width, 40)
		for y, pixels := range faxtest.Rows(m) {
			row := mh.Extract(nil, m.Row(y), width)
			checkRow(t, e, d, row, faxtest.Encode1D(pixels))
			painted := []byte(strings.Repeat("x", m.Stride+1))
			row.Paint(painted)
			require.Equal(t, string(m.Row(y))+"x", string(painted))
		}
	}
}

func TestExtractIgnoresPadding(t *testing.T) {
	assert.Equal(t, mh.Row{2, 3}, mh.Extract(nil, []byte{0b001_10101}, 3))
}

func TestEmptyRunsJoinTheirNeighbours(t *testing.T) {
	_, d := coders(t, mh.T4())
	row, _, err := d.DecodeRow(nil, faxtest.Bits("0111 0000110111 1000 11"+strings.Repeat("0", 64)), 0, 7) // white 2, black 0, white 3, black 2
	require.NoError(t, err)
	assert.Equal(t, mh.Row{5, 7}, row)
}

func TestDecodeErrorsSayWhere(t *testing.T) {
	_, d := coders(t, mh.T4())
	for code, want := range map[string]error{
		"0111 11 0000000011111111": mh.ErrInvalidCode,
		"0111 11 1111 0000000000":  mh.ErrLongRow, // white 7
		"0111 11 10":               io.ErrUnexpectedEOF,
	} {
		row, at, err := d.DecodeRow(nil, faxtest.Bits(code), 0, 8)
		assert.Equal(t, []any{mh.Row{2, 4}, 6, want}, []any{row, at, err})
	}
}

func TestCustomTable(t *testing.T) {
	var table mh.Table
	table[mh.White][1], table[mh.White][2], table[mh.Black][3] = mh.Code{Len: 1}, mh.Code{Bits: 1, Len: 1}, mh.Code{Len: 1}
	e, d := coders(t, &table)
	checkRow(t, e, d, mh.Row{2, 5, 6, 9}, "1 0 0 0")
	for _, row := range []mh.Row{{4}, {1, 2}, {3000}, {2, 1}} {
		assert.ErrorIs(t, e.EncodeRow(new(mh.Bits), row), mh.ErrNoCode)
	}
	for _, bad := range []mh.Code{{Bits: 0b01, Len: 2}, {Len: 14}, {Bits: 4, Len: 2}} {
		table[mh.Black][4] = bad
		_, err := mh.NewDecoder(&table)
		assert.ErrorIs(t, err, mh.ErrTable)
	}
}

func FuzzDecodeRow(f *testing.F) {
	_, d := coders(f, mh.T4())
	f.Add(faxtest.Bits("00110101 010 1111"), uint16(7))
	f.Add(faxtest.Bits(faxtest.Encode1D(faxtest.Rows(faxtest.Letter(390, 391))[0])), uint16(1727))
	f.Fuzz(func(t *testing.T, data []byte, size uint16) {
		width, code := int(size)+1, faxtest.Digits(data)
		want, rest, ok := faxtest.Decode1D(code, width)
		row, next, err := d.DecodeRow(nil, data, 0, width)
		if require.Equal(t, ok, err == nil, err); ok {
			require.Equal(t, len(code)-len(rest), next)
			require.Equal(t, mh.Extract(nil, faxtest.Page(want).Pix, width), row)
		}
	})
}

func Example() {
	row := mh.Extract(nil, []byte{0b00111011}, 8)
	encoder, _ := mh.NewEncoder(mh.T4())
	var out mh.Bits
	if err := encoder.EncodeRow(&out, row); err != nil {
		panic(err)
	}
	fmt.Printf("%v is %d bits: %08b\n", row, out.Len(), out.Bytes)
	// Output: [2 5 6 8] is 14 bits: [01111000 01111100]
}
