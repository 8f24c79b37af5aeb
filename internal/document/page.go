package document

import (
	"image"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/scan"
)

// Upright returns the size and the resolution of the page as it is shown.
func (p *Page) Upright() (image.Point, t4.Resolution) {
	return bitmap.Shown(p.Image.Bounds().Size(), p.Resolution, p.Orientation)
}

// AsSent returns a fax as it is, and a picture as the page that is made of it.
func (p *Page) AsSent(o *scan.Options) (*t4.Image, error) {
	if p.Coding != "" {
		return p.Exact(o.Limits)
	}
	m, _, err := scan.Page(&p.Picture, o)
	return m, err
}

// Exact returns the page upright and bilevel, with a pixel for each of its own.
// Its resolution is zero if the file does not give one.
func (p *Page) Exact(limits t4.Limits) (*t4.Image, error) {
	if m := p.Fax(); m != nil {
		m.Resolution = p.Resolution
		return bitmap.Orient(m, p.Orientation), nil
	}
	m, _, err := scan.Page(&p.Picture, &scan.Options{KeepSize: true, Limits: limits})
	if err == nil && !p.Resolution.Known() {
		m.Resolution = t4.Resolution{}
	}
	return m, err
}

// LineRate is the speed of a V.17 fax modem, in bits a second.
const LineRate = 14400

// LineSeconds returns how long a page takes to send in a coding. A row of MH or
// MR takes at least 20 ms. MMR is sent with error correction, which has no such
// minimum. The handshake is not counted.
func LineSeconds(m *t4.Image, coding t4.Coding) (float64, error) {
	o := t4.Options{Coding: coding}
	if coding != t4.MMR {
		o.MinRowBits = LineRate * 20 / 1000
	}
	data, err := t4.AppendEncode(nil, m, &o)
	return float64(len(data)) * 8 / LineRate, err
}
