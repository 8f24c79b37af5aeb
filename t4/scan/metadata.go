package scan

import (
	"bytes"
	"encoding/binary"

	"github.com/t4fax/t4fax/internal/bitmap"
	"github.com/t4fax/t4fax/t4/tiff"
)

// Metadata that is broken is passed over: the picture is still worth having.

const exifPrefix = "Exif\x00\x00"

// readEXIF takes the orientation from EXIF, which is a TIFF without pixels. It
// takes the resolution too, unless the file has given a meaningful one.
func (p *Picture) readEXIF(exif []byte) {
	if exif = bytes.TrimPrefix(exif, []byte(exifPrefix)); len(exif) == 0 {
		return
	}
	file, err := tiff.NewReader(bytes.NewReader(exif), int64(len(exif)), nil)
	if err != nil {
		return
	}
	info, err := file.Info(0)
	if err != nil {
		return
	}
	p.Orientation = info.Orientation
	if info.Resolution.Known() && (!p.Resolution.Known() || p.Resolution.X <= screenDPI && info.Resolution.X > screenDPI) {
		p.Resolution = info.Resolution
	}
}

func (p *Picture) readJPEGMetadata(data []byte) {
	const app0, app1, startOfScan = 0xE0, 0xE1, 0xDA
	be := binary.BigEndian
	var exif []byte
	for rest := data[2:]; len(rest) >= 4 && rest[0] == 0xFF && rest[1] != startOfScan; {
		if rest[1] == 0xFF { // fill
			rest = rest[1:]
			continue
		}
		end := 2 + int(be.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}
		switch body := rest[4:end]; {
		case rest[1] == app0 && len(body) >= 12 && string(body[:5]) == "JFIF\x00":
			units := [...]float64{0, bitmap.Inch, bitmap.Centimetre, 0}[min(body[7], 3)]
			p.Resolution = bitmap.FromDensity(float64(be.Uint16(body[8:])), float64(be.Uint16(body[10:])), units)
		case rest[1] == app1 && exif == nil && bytes.HasPrefix(body, []byte(exifPrefix)):
			exif = body
		}
		rest = rest[end:]
	}
	p.readEXIF(exif)
}

func (p *Picture) readWebPMetadata(data []byte) {
	for rest := data[12:]; len(rest) >= 8; {
		size := uint64(binary.LittleEndian.Uint32(rest[4:]))
		if size > uint64(len(rest)-8) {
			return
		}
		if string(rest[:4]) == "EXIF" {
			p.readEXIF(rest[8:][:size])
		}
		rest = rest[min(8+size+size&1, uint64(len(rest))):]
	}
}
