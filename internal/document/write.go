package document

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/t4fax/t4fax/internal/packedpng"
	"github.com/t4fax/t4fax/internal/pnm"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/custom"
	"github.com/t4fax/t4fax/t4/pdf"
	"github.com/t4fax/t4fax/t4/tiff"
)

// Format is a format to write. Its value is its usual extension.
type Format string

// The formats that can be written.
const (
	G3   Format = "g3"
	G4   Format = "g4"
	TIFF Format = "tif"
	PDF  Format = "pdf"
	MHC  Format = "mhc"
	PNG  Format = "png"
	PBM  Format = "pbm"
)

// Formats lists them all.
var Formats = []Format{G3, G4, TIFF, PDF, MHC, PNG, PBM}

// FormatOf returns the format that a file's extension stands for, or "".
func FormatOf(name string) Format {
	extension := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(name), ".")))
	switch extension {
	case "tiff":
		return TIFF
	case "fax":
		return G3
	case "pnm":
		return PBM
	case G3, G4, TIFF, PDF, MHC, PNG, PBM:
		return extension
	}
	return ""
}

// Raw reports whether f is a bare fax stream.
func (f Format) Raw() bool { return f == G3 || f == G4 }

// OnePage reports whether a file of f is meant to hold a single page.
func (f Format) OnePage() bool { return f.Raw() || f == PNG }

// An Output says how to write pages.
type Output struct {
	Format Format
	Fax    t4.Options // for raw streams; TIFF takes Coding and BitOrder, PDF Coding
	Method custom.Method
}

// Check returns an error if o has a setting that its format cannot follow.
func (o Output) Check() error {
	f, fax := o.Format, o.Fax
	framing := fax
	framing.Coding, framing.BitOrder = 0, 0
	switch {
	case o.Method != 0 && f != MHC:
		return fmt.Errorf("%v coding can be stored only as mhc, not as %s", o.Method, f)
	case fax.Coding != 0 && (f == MHC || f == PNG || f == PBM), f == G4 && cmp.Or(fax.Coding, t4.MMR) != t4.MMR:
		return fmt.Errorf("%v coding cannot be stored as %s", fax.Coding, f)
	case fax.BitOrder != 0 && !f.Raw() && f != TIFF:
		return fmt.Errorf("%s has no choice of bit order", f)
	case framing != t4.Options{} && !f.Raw():
		return fmt.Errorf("fill, EOLs and K can be chosen only for g3 and g4, not for %s", f)
	case f.Raw():
		_, err := t4.NewWriter(io.Discard, o.rawOptions())
		return err
	}
	return nil
}

func (o Output) rawOptions() *t4.Options {
	if o.Format == G4 {
		o.Fax.Coding = t4.MMR
	}
	return &o.Fax
}

// Encode returns a file of one page, in a format that is [Format.OnePage].
func (o Output) Encode(m *t4.Image) ([]byte, error) {
	// Room for a page of dense text. What is not used is never touched.
	buf := make([]byte, 0, len(m.Pix)/4+1<<10)
	if o.Format == PNG {
		return packedpng.Append(buf, m), nil
	}
	return t4.AppendEncode(buf, m, o.rawOptions())
}

// A Writer adds pages to one file.
type Writer interface {
	WritePage(*t4.Image) error
	Close() error
}

// NewWriter returns a Writer in a format that is not [Format.OnePage].
func (o Output) NewWriter(w io.Writer) (Writer, error) {
	switch o.Format {
	case TIFF:
		return tiff.NewWriter(w, &tiff.Options{Coding: o.Fax.Coding, BitOrder: o.Fax.BitOrder}), nil
	case PDF:
		return pdf.NewWriter(w, &pdf.Options{Coding: o.Fax.Coding}), nil
	case MHC:
		return custom.NewWriter(w, &custom.Options{Method: o.Method}), nil
	case PBM:
		return pbmWriter{w}, nil
	}
	return nil, errors.New(string(o.Format) + " holds one page")
}

type pbmWriter struct{ io.Writer }

func (w pbmWriter) WritePage(m *t4.Image) error { return pnm.Write(w, m) }
func (pbmWriter) Close() error                  { return nil }
