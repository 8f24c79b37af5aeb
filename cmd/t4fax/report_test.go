package main

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/custom"
)

func TestInfo(t *testing.T) {
	d := newDesk(t)
	d.write("blank", faxtest.Stream(t, faxtest.Letter(0, 100), t4.Options{BitOrder: t4.LSBFirst}))
	d.run(0, "info blank a.png")
	assert.Regexp(t, `^blank: raw fax stream, 1 page, 373 bytes
  page 1: 1728x100, resolution unknown, MH, lsb first, 2.0 s on the line, 0 damaged rows
a.png: PNG, 1 page, \d+ bytes
  page 1: 1728x80, resolution unknown, not fax-coded
$`, d.out)
	d.run(0, "info blank --json --resolution fine")
	assert.JSONEq(t, `{"files": [{"file": "blank", "container": "raw", "bytes": 373, "pages": [{
		"page": 1, "width": 1728, "height": 100, "width_guessed": false, "x_dpi": 204, "y_dpi": 196, "coding": "mh",
		"bit_order": "lsb", "eols": true, "aligned_rows": false, "seconds": 2.006, "damaged_rows": 0, "damage": []}]}]}`, d.out)
}

type treeTotals struct {
	Total uint64 `json:"total_bits"`
	Fixed uint64 `json:"fixed_bits"`
}

func TestTreeTotals(t *testing.T) {
	d := newDesk(t)
	for flag, want := range map[string]treeTotals{
		"--weights=3,5,9,11,14,19,33,44,62":           {544, 800},
		"--weights=45000,13000,12000,16000,9000,5000": {224000, 300000},
		"--weights=20,15,5,15,45":                     {210, 300},
		"--weights=4,2,1,1":                           {14, 16},
		"--weights=0, 7":                              {7, 7},
		"--text=Brevity is the soul of wit":           {96, 104},
		"--text=COMMENT_CA_MARCHE":                    {55, 68},
		"--text=日本日é":                                 {6, 8},
		"--text=":                                     {0, 0},
	} {
		d.run(0, "tree --json", flag)
		var got treeTotals
		d.json(&got)
		assert.Equal(t, want, got, flag)
	}
	d.run(exitFailed, "tree --weights 18446744073709551615,1")
	assert.Contains(t, d.err, "too large")
}

func TestTreeAsText(t *testing.T) {
	d := newDesk(t)
	d.run(0, "tree --text", "a a\n")
	assert.Equal(t, `Huffman code for the text

  Weight  Code  Symbol
       2  0     a
       1  10    \n
       1  11    space

  Total: 6 bits; fixed-length 8; entropy 6.0; 1.500 bits a symbol

  (4)
  ├─0─a (2)
  └─1─(2)
      ├─0─\n (1)
      └─1─space (1)

`, d.out)
}

func TestTreeAsSVGKeepsTextAsText(t *testing.T) {
	d := newDesk(t)
	d.run(0, "tree --svg - --text", "<&\x01\uFFFF")
	var texts []string
	for in := xml.NewDecoder(strings.NewReader(d.out)); ; {
		token, err := in.Token()
		if err == io.EOF {
			break
		}
		require.NoError(t, err)
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	assert.Subset(t, texts, []string{"<", "&", `\x01`})
}

type comparison struct {
	Pages []custom.Sizes
	Total custom.Sizes
}

func TestCompare(t *testing.T) {
	d := newDesk(t)
	d.run(0, "compare two.fax --json")
	var got comparison
	d.json(&got)
	assert.Equal(t, got.Pages[0].AdaptiveBits+got.Pages[1].AdaptiveBits, got.Total.AdaptiveBits)

	var tree treeTotals
	d.run(0, "tree two.fax --pages 2 --json")
	d.json(&tree)
	assert.EqualValues(t, got.Pages[1].OptimalBits, tree.Total)

	d.write("dot.pbm", []byte("P1 4 1 0110"))
	d.run(0, "compare dot.pbm --keep-size")
	assert.Regexp(t, `T.4 MH +14 +100.0% +98 \(EOLs\) +112 `, d.out) // white 1, black 2, white 1
}

func TestTheCCITTPages(t *testing.T) {
	d := newDesk(t)
	for i := 1; i <= 8; i++ {
		d.stdin = append(d.stdin, faxtest.Run(t, nil, "jbgtopbm", faxtest.CCITTPage(t, i))...)
	}
	d.run(0, "compare - --json")
	var got comparison
	d.json(&got)
	assert.Equal(t, []int64{4_040_160, 3_486_886}, []int64{got.Total.T4CodeBits, got.Total.OptimalBits})
	assert.InEpsilon(t, got.Total.OptimalBits, got.Total.CustomCodeBits, 0.003)
	var mmrBytes []int64
	for _, page := range got.Pages {
		mmrBytes = append(mmrBytes, (page.MMRCodeBits+page.MMREOLBits)/8)
	}
	assert.Equal(t, "[18103 10803 28706 69275 32222 16651 69282 19099]", fmt.Sprint(mmrBytes), "the published sizes")
}
