package faxtest

import (
	"strings"

	"github.com/t4fax/t4fax/mh"
)

// The reference coder follows the words of T.4 pixel by pixel and bit by bit.
// Rows are strings of . and #, and codes are strings of 0 and 1.

var (
	table         = mh.T4()
	verticalModes = map[int]string{-3: "0000010", -2: "000010", -1: "010", 0: "1", 1: "011", 2: "000011", 3: "0000011"}
)

const colors = ".#"

// RunCode returns the codes of a run.
func RunCode(color mh.Color, run int) (code string) {
	for run >= 64 {
		makeUp := min(run/64, 40)
		code, run = code+table[color][63+makeUp].String(), run-64*makeUp
	}
	return code + table[color][run].String()
}

// nextChange returns the first pixel after x that turns to a colour, or the width.
func nextChange(row string, x int, to mh.Color) int {
	for x++; x < len(row); x++ {
		before := colors[mh.White]
		if x > 0 {
			before = row[x-1]
		}
		if row[x] == colors[to] && before != row[x] {
			return x
		}
	}
	return len(row)
}

// Encode1D returns the MH codes of a row.
func Encode1D(row string) string {
	var code strings.Builder
	for x, color := -1, mh.White; x < len(row); color ^= 1 {
		next := nextChange(row, x, color^1)
		code.WriteString(RunCode(color, next-max(x, 0)))
		x = next
	}
	return code.String()
}

// Encode2D returns the codes of a row against a reference line.
func Encode2D(row, ref string) string {
	var code strings.Builder
	for a0, color := -1, mh.White; a0 < len(row); {
		a1, b1 := nextChange(row, a0, color^1), nextChange(ref, a0, color^1)
		if b2 := nextChange(ref, b1, color); b2 < a1 {
			code.WriteString("0001")
			a0 = b2
		} else if vertical, ok := verticalModes[a1-b1]; ok {
			code.WriteString(vertical)
			a0, color = a1, color^1
		} else {
			a2 := nextChange(row, a1, color)
			code.WriteString("001" + RunCode(color, a1-max(a0, 0)) + RunCode(color^1, a2-a1))
			a0 = a2
		}
	}
	return code.String()
}

// decodeRun reads one run of at most limit pixels.
func decodeRun(code string, color mh.Color, limit int) (run int, rest string, ok bool) {
next:
	for {
		for s, c := range codeDigits[color] {
			if rest, ok := strings.CutPrefix(code, c); ok {
				if code, run = rest, run+mh.Symbol(s).Run(); run > limit || s < 64 {
					return run, code, run <= limit
				}
				continue next
			}
		}
		return 0, code, false
	}
}

var codeDigits = func() (digits [2][mh.NumSymbols]string) {
	for color := range table {
		for s, c := range &table[color] {
			digits[color][s] = c.String()
		}
	}
	return digits
}()

// Decode1D reads a row of MH.
func Decode1D(code string, width int) (row, rest string, ok bool) {
	for color := mh.White; len(row) < width; color ^= 1 {
		var run int
		if run, code, ok = decodeRun(code, color, width-len(row)); !ok {
			return "", "", false
		}
		row += strings.Repeat(colors[color:color+1], run)
	}
	return row, code, true
}

// Decode2D reads a row against a reference line.
func Decode2D(code, ref string) (row, rest string, ok bool) {
	for a0, color := -1, mh.White; a0 < len(ref); a0 = len(row) {
		paintTo := func(x int) { row += strings.Repeat(colors[color:color+1], x-len(row)) }
		b1 := nextChange(ref, a0, color^1)
		if code, ok = strings.CutPrefix(code, "0001"); ok {
			paintTo(nextChange(ref, b1, color))
			continue
		}
		if code, ok = strings.CutPrefix(code, "001"); ok {
			for range 2 {
				var run int
				if run, code, ok = decodeRun(code, color, len(ref)-len(row)); !ok {
					return "", "", false
				}
				paintTo(len(row) + run)
				color ^= 1
			}
			continue
		}
		a1 := -1
		for offset, vertical := range verticalModes {
			if strings.HasPrefix(code, vertical) {
				a1, rest = b1+offset, code[len(vertical):]
			}
		}
		if a1 < len(row) || a1 > len(ref) {
			return "", "", false
		}
		paintTo(a1)
		code, color = rest, color^1
	}
	return row, code, true
}
