// Package sniff recognises a file by its first bytes.
package sniff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"

	"github.com/t4fax/t4fax/internal/packedpng"
	"github.com/t4fax/t4fax/internal/pnm"
)

// HeadLen is how many bytes Detect wants to see.
const HeadLen = 512

// Kind is a file format. Its value is the name that users know it by.
type Kind string

// Formats that this project reads. A raw fax has no signature, so it is Unknown.
const (
	Unknown Kind = ""
	BMP     Kind = "BMP"
	GIF     Kind = "GIF"
	JPEG    Kind = "JPEG"
	MHC     Kind = "MHC"
	PNG     Kind = "PNG"
	PNM     Kind = "PNM"
	TIFF    Kind = "TIFF"
	WebP    Kind = "WebP"
)

// Formats that it knows only well enough to refuse them by name.
const (
	AVIF       Kind = "AVIF"
	Bzip2      Kind = "bzip2"
	Gzip       Kind = "gzip"
	HEIC       Kind = "HEIC"
	JPEG2000   Kind = "JPEG 2000"
	JPEGXL     Kind = "JPEG XL"
	PAM        Kind = "PAM"
	PDF        Kind = "PDF"
	Photoshop  Kind = "Photoshop"
	PostScript Kind = "PostScript"
	SVG        Kind = "SVG"
	XZ         Kind = "xz"
	Zip        Kind = "ZIP"
	Zstd       Kind = "zstd"
)

var signatures = [...]struct {
	offset int
	bytes  string
	kind   Kind
}{
	{0, packedpng.Magic[:4], PNG},
	{0, "\xFF\xD8\xFF", JPEG},
	{0, "II*\x00", TIFF},
	{0, "MM\x00*", TIFF},
	{0, "II+\x00", TIFF},
	{0, "MM\x00+", TIFF},
	{0, "\x89MHC", MHC},
	{0, "GIF8", GIF},
	{8, "WEBPVP8", WebP},
	{0, "%!PS", PostScript},
	{0, "P7\nWIDTH", PAM},
	{0, "8BPS", Photoshop},
	{4, "jP  ", JPEG2000},
	{0, "\xFF\x4F\xFF\x51", JPEG2000},
	{4, "JXL ", JPEGXL},
	{0, "\x1F\x8B\x08", Gzip},
	{4, "1AY&SY", Bzip2},
	{0, "\xFD7zXZ", XZ},
	{0, "\x28\xB5\x2F\xFD", Zstd},
	{0, "PK\x03\x04", Zip},
}

// Detect returns the format of a file that starts with head.
func Detect(head []byte) Kind {
	head = head[:min(len(head), HeadLen)]
	text := string(head)
	for _, s := range &signatures {
		if strings.HasPrefix(text[min(s.offset, len(text)):], s.bytes) {
			return s.kind
		}
	}
	switch {
	case len(head) >= 18 && text[:2] == "BM" && binary.LittleEndian.Uint32(head[14:]) <= 124:
		return BMP
	case len(head) >= 12 && text[4:8] == "ftyp":
		if brands := text[8:min(len(text), 32)]; strings.Contains(brands, "avi") {
			return AVIF
		} else if strings.Contains(brands, "hei") || strings.Contains(brands, "hev") || strings.Contains(brands, "mif1") {
			return HEIC
		}
	case pnm.Match(head):
		return PNM
	case bytes.Contains(head, []byte("%PDF-")):
		return PDF
	case bytes.Contains(head, []byte("<svg")), bytes.Contains(head, []byte("<!DOCTYPE svg")):
		return SVG
	}
	return Unknown
}

// An UnsupportedError refuses a file by the name of its format.
type UnsupportedError struct{ Kind Kind }

func (e *UnsupportedError) Error() string {
	return string(e.Kind) + " is not a format that t4fax reads"
}

func (e *UnsupportedError) Unwrap() error { return errors.ErrUnsupported }
