package pdf_test

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"log"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/pdf"
)

func write(t *testing.T, o *pdf.Options, pages ...*t4.Image) (path string) {
	var file bytes.Buffer
	require.NoError(t, pdf.Encode(&file, pages, o))
	return faxtest.File(t, "a.pdf", file.Bytes())
}

func TestOtherReadersGetThePixels(t *testing.T) {
	pages := []*t4.Image{faxtest.Letter(300, 500), faxtest.Random(1, 2432, 77)}
	for coding := range t4.MMR + 1 {
		path := write(t, &pdf.Options{Coding: coding}, pages...)
		faxtest.Run(t, nil, "qpdf", "--check", path)
		faxtest.Run(t, nil, "pdfimages", path, path)
		for i, m := range pages {
			faxtest.Same(t, m, faxtest.ParsePBM(t, faxtest.Read(t, fmt.Sprintf("%s-%03d.pbm", path, i)))[0], "poppler, %v", coding)
		}
		faxtest.SamePages(t, pages, faxtest.ParsePBM(t, faxtest.Run(t, nil, "gs", "-q", "-sDEVICE=pbmraw", "-r204x196", "-o", "-", path)), "gs, %v", coding)
	}
}

func TestTrueSize(t *testing.T) {
	page := func(width, height int, r t4.Resolution) *t4.Image {
		m := t4.NewImage(image.Rect(0, 0, width, height))
		m.Resolution = r
		return m
	}
	path := write(t, nil, page(1734, 1078, t4.Standard), page(600, 300, t4.Resolution{X: 300, Y: 300}), page(204, 98*450, t4.Standard))
	var sizes []image.Point
	for _, m := range faxtest.ParsePBM(t, faxtest.Run(t, nil, "gs", "-q", "-sDEVICE=pbmraw", "-r10", "-o", "-", path)) {
		sizes = append(sizes, m.Rect.Size())
	}
	assert.Equal(t, []image.Point{{85, 110}, {20, 10}, {10, 4500}}, sizes, "in tenths of an inch")
	assert.Contains(t, string(faxtest.Read(t, path)), "/MediaBox [0 0 24 10800] /UserUnit 3")
}

func TestErrors(t *testing.T) {
	pages := []*t4.Image{faxtest.Letter(300, 500)}
	assert.ErrorIs(t, pdf.Encode(&faxtest.FullWriter{Room: 1000}, pages, nil), faxtest.ErrFull)
	assert.ErrorIs(t, pdf.Encode(io.Discard, pages, &pdf.Options{Coding: 9}), t4.ErrOptions)
	assert.ErrorContains(t, pdf.Encode(io.Discard, nil, nil), "needs a page")
}

func Example() {
	var file bytes.Buffer
	w := pdf.NewWriter(&file, nil)
	if err := w.WritePage(t4.NewImage(image.Rect(0, 0, t4.WidthA4, 2292))); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.8s\n", file.Bytes())
	// Output: %PDF-1.6
}
