package main

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/custom"
	"github.com/t4fax/t4fax/t4/scan"
)

func encodeCommand() command {
	return command{
		name: "encode", args: "[FLAGS] FILE...",
		summary: "Make pictures into sendable fax pages",
		details: `Reads PNG, JPEG, TIFF, GIF, BMP, WebP, PBM, PGM, PPM and faxes. Each picture is
set upright, brought to its true size on a page of fax width, and made black and
white; nothing is cropped. Writes NAME.g3 beside each FILE unless told otherwise.`,
		examples: `  t4fax encode scan.png                      # writes scan.g3
  t4fax encode page*.jpg -o letter.tif       # one TIFF for a fax server
  t4fax encode scan.png -o preview.png       # what the receiver will get
  t4fax encode photo.jpg --dither -o photo.pdf
  t4fax encode scan.png --coding custom      # writes scan.mhc`,
		options: slices.Concat(outputOptions(), pageOptions(), codingOptions(), inputOptions()),
		run:     runEncode,
	}
}

func pageOptions() []option {
	return []option{
		resolutionOption("rows an inch: 98, 196 (the default) or 391", func(s *settings) *t4.Resolution { return &s.page.Resolution }),
		numberOption("width", "1728 (A4 and Letter, the default), 2048 or 2432", func(s *settings) *int { return &s.page.Width }),
		{name: "dpi", value: "N|XxY", help: "the picture's resolution, whatever it claims", set: setDPI},
		keepSizeOption(),
		{name: "threshold", value: "N|N%", help: "make black what is darker than this grey, 1 to 255", set: setThreshold},
		switchOption("dither", "render greys as dots, for photographs", func(s *settings) *bool { return &s.page.Dither }),
	}
}

func codingOptions() []option {
	return []option{
		choiceOption("coding", "default: mh, but mmr in g4 and pdf, custom in mhc", []string{"mh", "mr", "mmr", "custom", "adaptive"},
			func(s *settings, i int) {
				s.write.Fax.Coding = []t4.Coding{t4.MH, t4.MR, t4.MMR, 0, 0}[i]
				s.write.Method = []custom.Method{0, 0, 0, custom.Static, custom.Adaptive}[i]
			}),
		bitOrderOption("default: msb, but lsb in TIFF", func(s *settings) *t4.BitOrder { return &s.write.Fax.BitOrder }),
		choiceOption("align", "end EOLs on 8 or 16 bits, or start rows on a byte", []string{"8", "16", "rows"},
			func(s *settings, i int) { s.write.Fax.Align = t4.AlignEOL8 + t4.Align(i) }),
		numberOption("min-row-bits", "fill each row to at least N bits", func(s *settings) *int { return &s.write.Fax.MinRowBits }),
		switchOption("no-eol", "leave the EOLs out of MH", func(s *settings) *bool { return &s.write.Fax.NoEOL }),
		numberOption("k", "in MR, code every Nth row on its own", func(s *settings) *int { return &s.write.Fax.K }),
	}
}

func setDPI(s *settings, value string) error {
	x, y, two := strings.Cut(strings.ToLower(value), "x")
	if !two {
		y = x
	}
	// What does not parse is 0 or infinite, and so not Known.
	s.page.DPI.X, _ = strconv.ParseFloat(x, 64)
	s.page.DPI.Y, _ = strconv.ParseFloat(y, 64)
	if !s.page.DPI.Known() {
		return errors.New("want dots an inch, such as 300 or 204x98")
	}
	return nil
}

func setThreshold(s *settings, value string) error {
	number, percent := strings.CutSuffix(value, "%")
	level, err := strconv.ParseFloat(number, 64)
	if percent {
		level = math.Round(level * 0xFF / 100)
	}
	if err != nil || level < 1 || level > 0xFF || level != math.Round(level) {
		return errors.New("want a grey from 1 to 255, or a percentage such as 50%")
	}
	s.page.Threshold = int(level)
	return nil
}

func runEncode(c *console, s *settings, inputs []string) error {
	s.page.Invert, s.page.Limits = s.invert, s.read.Limits
	if err := s.page.Validate(); err != nil {
		return usageError{errors.New(plain(err))}
	}
	format := document.G3
	if s.write.Method != 0 {
		format = document.MHC
	} else if s.write.Fax.Coding == t4.MMR {
		format = document.G4
	}
	return convert(c, s, inputs, format, func(p *document.Page) (*t4.Image, string, error) {
		m, report, err := scan.Page(&p.Picture, &s.page)
		return m, report.String(), err
	})
}
