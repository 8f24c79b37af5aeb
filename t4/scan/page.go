package scan

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
)

// Options steer Page. A nil *Options and the zero value give an A4 page at fine
// resolution.
type Options struct {
	// Width is t4.WidthA4, t4.WidthB4 or t4.WidthA3.
	Width int
	// Resolution is t4.Standard, t4.Fine or t4.Superfine. Zero keeps that of a
	// picture that is already a fax page, and is fine for any other.
	Resolution t4.Resolution
	// DPI overrides the resolution that the picture claims.
	DPI t4.Resolution
	// KeepSize gives a pixel for each of the picture's, at any width. Fax
	// machines take only the three widths.
	KeepSize bool

	// Threshold, from 1 to 255, makes black what is darker than that grey. Zero
	// follows the paper and the ink.
	Threshold int
	// Dither renders greys as dots. It suits photographs, and makes the coded
	// page many times larger.
	Dither bool
	// Invert takes the picture as a negative. The margins stay white.
	Invert bool

	Limits t4.Limits
}

// Validate returns an error that wraps t4.ErrOptions if o makes no sense.
func (o *Options) Validate() error {
	var problem string
	switch {
	case o == nil:
		return nil
	case o.KeepSize && o.Width != 0:
		problem = "a picture that keeps its size cannot be given a width"
	case !slices.Contains([]int{0, t4.WidthA4, t4.WidthB4, t4.WidthA3}, o.Width):
		problem = "a fax is 1728, 2048 or 2432 pixels wide"
	case !slices.Contains([]t4.Resolution{{}, t4.Standard, t4.Fine, t4.Superfine}, o.Resolution):
		problem = "the resolution is not standard, fine or superfine"
	case o.DPI != t4.Resolution{} && !o.DPI.Known():
		problem = "the dpi is not between 1 and a million"
	case o.KeepSize && o.DPI.Known() && o.Resolution.Known():
		problem = "a picture that keeps its size cannot have both a dpi and a fax resolution"
	case o.Threshold < 0 || o.Threshold > 0xFF:
		problem = "the threshold is not between 1 and 255"
	case o.Threshold != 0 && o.Dither:
		problem = "dithering has no threshold"
	default:
		return nil
	}
	return fmt.Errorf("%w: %s", t4.ErrOptions, problem)
}

// A Report says what Page did to a picture.
type Report struct {
	Oriented bool // set upright, as its Orientation asks
	Turned   bool // a quarter turn anticlockwise, to fit the width
	// From and To are its size, turned, before and after resampling.
	From, To image.Point
	// Scale is its size on the page as a share of its true size, or 0 if that is
	// not known.
	Scale  float64
	Padded int // white columns, in the two margins together
}

// String returns one line, or "" if the picture was only made black and white.
func (r Report) String() string {
	var done []string
	if r.Oriented {
		done = append(done, "set upright")
	}
	if r.Turned {
		done = append(done, "turned to portrait")
	}
	if r.From != r.To {
		line := fmt.Sprintf("scaled from %dx%d to %dx%d", r.From.X, r.From.Y, r.To.X, r.To.Y)
		if r.Scale >= 0.995 {
			line += " (true size)"
		} else if r.Scale > 0 {
			line += fmt.Sprintf(" (%.0f%% of true size)", r.Scale*100)
		}
		done = append(done, line)
	}
	if r.Padded > 0 {
		done = append(done, fmt.Sprintf("padded to %d wide", r.To.X+r.Padded))
	}
	return strings.Join(done, ", ")
}

// Page makes a fax page of a picture, and leaves the picture as it is. A
// *t4.Image that needs no change may share its pixels with the page.
func Page(p *Picture, o *Options) (*t4.Image, Report, error) {
	if err := o.Validate(); err != nil {
		return nil, Report{}, err
	}
	if p == nil || p.Image == nil {
		return nil, Report{}, errors.New("scan: there is no picture")
	}
	opt := *cmp.Or(o, &Options{})
	opt.Width = cmp.Or(opt.Width, t4.WidthA4)
	src, err := newSource(p.Image, &opt)
	if err != nil {
		return nil, Report{}, err
	}

	// The plan is for the upright picture, but the work is done as it is stored:
	// it is cheaper to turn bits than greys.
	dpi := p.Resolution
	if src.bilevel != nil && !dpi.Known() {
		dpi = src.bilevel.Resolution
	}
	if !dpi.Known() {
		dpi = t4.Resolution{}
	}
	size, dpi := bitmap.Shown(src.size, dpi, p.Orientation)
	plan := makePlan(size, dpi, src.bilevel != nil, &opt)
	report := Report{
		Oriented: p.Orientation > bitmap.Upright && p.Orientation <= bitmap.TurnLeft,
		Turned:   plan.turn, From: size, To: plan.size, Scale: plan.scale,
	}
	if plan.turn {
		report.From = transposed(size)
	}
	if !opt.KeepSize {
		report.Padded = opt.Width - plan.size.X
	}
	check := opt.Limits.CheckGrey
	if report.From == report.To {
		check = opt.Limits.Check
	}
	if err := check(int64(plan.size.X+report.Padded), int64(plan.size.Y)); err != nil {
		return nil, Report{}, err
	}

	stored := plan.size
	if bitmap.Transposes(p.Orientation) != plan.turn {
		stored = transposed(stored)
	}
	page := bitmap.Orient(src.render(stored, &opt), p.Orientation)
	if plan.turn {
		page = bitmap.Orient(page, bitmap.TurnLeft)
	}
	if report.Padded > 0 {
		picture := page
		page = bitmap.New(opt.Width, plan.size.Y)
		bitmap.Draw(page, picture, image.Pt(report.Padded/2, 0))
	}
	return &t4.Image{Pix: page.Pix, Stride: page.Stride, Rect: page.Rect, Resolution: plan.resolution}, report, nil
}

func transposed(p image.Point) image.Point { return image.Pt(p.Y, p.X) }

// A source is a picture that is ready to be rendered.
type source struct {
	greyRows
	bilevel *t4.Image // the same, at (0, 0), if it has only two tones
}

func newSource(m image.Image, o *Options) (source, error) {
	if page, ok := m.(*t4.Image); ok {
		if err := page.Validate(); err != nil {
			return source{}, err
		}
		moved := *page
		moved.Rect = moved.Rect.Sub(moved.Rect.Min)
		if o.Invert {
			moved.Pix = slices.Clone(moved.Pix)
			bitmap.Invert(&moved)
		}
		return source{rowsOf(&moved), &moved}, nil
	}
	if m.Bounds().Empty() {
		return source{}, errors.New("scan: the picture is empty")
	}
	rows := rowsOf(m)
	if o.Invert {
		rows = rows.inverted()
	}
	// Two tones stay what they are for a user who asks how to treat greys.
	if o.Dither {
		return source{greyRows: rows}, nil
	}
	two := rows.twoTone()
	if two == nil {
		return source{greyRows: rows}, nil
	}
	if o.Threshold != 0 {
		two = rows.cut(o.Threshold)
	}
	return source{rowsOf(two), two}, nil
}

// render resamples in grey, and makes black and white last.
func (s source) render(size image.Point, o *Options) *t4.Image {
	if s.bilevel != nil && size == s.size {
		return s.bilevel
	}
	grey := s.resample(size)
	var t threshold
	switch {
	case o.Dither:
		return rowsOf(grey).dither()
	case o.Threshold != 0:
		return rowsOf(grey).cut(o.Threshold)
	case s.bilevel != nil:
		t = knownPaper(grey)
	default:
		t = followPaper(grey)
	}
	return t.apply(grey, s.size)
}
