package main

import (
	"fmt"
	"slices"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/t4"
)

func decodeCommand() command {
	square := switchOption("square", "repeat rows or columns to make pixels about square", func(s *settings) *bool { return &s.square })
	return command{
		name: "decode", args: "[FLAGS] FILE...",
		summary: "Give a fax's exact pixels",
		details: `Reads raw MH, MR and MMR, fax TIFF and .mhc, and finds coding, width and bit order
from the data. Damaged rows are repaired and named in a warning. Writes NAME.png
beside each FILE unless told otherwise, or NAME-1.png, NAME-2.png for more pages.`,
		examples: `  t4fax decode received.g3                   # writes received.png
  t4fax decode received.tif -o received.pdf
  t4fax decode fn* --square -o pages/        # standard resolution, not squashed
  t4fax decode strip.bin --coding mmr --width 2480
  cat page.g3 | t4fax decode - --format pbm -o - | pnmfile`,
		options: slices.Concat(outputOptions(), []option{square}, rawStreamOptions(), inputOptions()),
		run: func(c *console, s *settings, inputs []string) error {
			return convert(c, s, inputs, document.PNG, s.decodePage)
		},
	}
}

func (s *settings) decodePage(p *document.Page) (m *t4.Image, note string, err error) {
	if m, err = p.Exact(s.read.Limits); err != nil {
		return nil, "", err
	}
	if s.invert {
		bitmap.Invert(m)
	}
	// The other formats are shown at their resolution, so they never look squashed.
	showsPixels := s.write.Format == document.PNG || s.write.Format == document.PBM
	switch nx, ny := bitmap.SquareFactors(m.Resolution); {
	case s.square && !m.Resolution.Known():
		note = "--square needs the resolution, which this page does not give; add --resolution"
	case nx*ny == 1:
	case s.square:
		if err := s.read.Limits.Check(int64(m.Rect.Dx())*int64(nx), int64(m.Rect.Dy())*int64(ny)); err != nil {
			return nil, "", err
		}
		m = bitmap.Repeat(m, nx, ny)
	case showsPixels:
		note = fmt.Sprintf("at %s the pixels are far from square; --square corrects that", formatResolution(m.Resolution))
	}
	return m, note, nil
}
