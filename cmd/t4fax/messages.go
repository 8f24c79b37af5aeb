package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/internal/safefile"
	"github.com/t4fax/t4fax/internal/sniff"
	"github.com/t4fax/t4fax/t4"
)

const cutOff = "the data is cut off"

// displayName shows a file's name, quoted if it could act on a terminal.
func displayName(name string) string {
	if name == "-" {
		return "standard input"
	} else if !printable(name) {
		return strconv.Quote(name)
	}
	return name
}

func printable(s string) bool {
	return s != "" && utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsGraphic(r) })
}

// plain returns an error's text without what only a programmer needs.
func plain(err error) string {
	text := safefile.Cause(err).Error()
	for _, prefix := range [...]string{"t4: ", "invalid options: ", "huffman: ", "mhc: ", "scan: "} {
		text = strings.TrimPrefix(text, prefix)
	}
	text, cut := strings.CutSuffix(text, ": "+io.ErrUnexpectedEOF.Error())
	if _, inRow := errors.AsType[*t4.RowError](err); cut && inRow {
		text += ": " + cutOff
	}
	return strings.Replace(strings.Replace(text, "tiff: invalid file", "invalid TIFF", 1), "tiff: ", "in a TIFF, ", 1)
}

// explain gives the cause of an input's failure and, if there is one, the way out.
func explain(err error, f *inputFile) string {
	text := plain(err)
	if limit, ok := errors.AsType[*t4.LimitError](err); ok && limit.Side {
		return text + "; --max-side raises it"
	} else if ok {
		return text + "; --max-pixels raises it"
	}
	if _, ok := errors.AsType[*t4.RowError](err); ok {
		return text + "; without --strict it is repaired"
	}
	if unsupported, ok := errors.AsType[*sniff.UnsupportedError](err); ok {
		return text + "; convert it first:\n  " + converter(unsupported.Kind, f.name)
	}
	switch {
	case errors.Is(err, t4.ErrWidthUnknown):
		return text + "; give it with decode --width"
	case errors.Is(err, document.ErrUnknown) && f.hinted:
		return "not a fax of the coding, size and bit order given; without those flags, t4fax finds them itself"
	case errors.Is(err, document.ErrUnknown):
		return text + "; for a raw stream of an odd kind, try decode with --coding and --width"
	case f.Input == nil || f.Kind == sniff.Unknown || f.Kind == sniff.MHC:
		return text
	case errors.Is(err, io.ErrUnexpectedEOF) && f.Kind == sniff.JPEG:
		return text + "; copy it again, or save what is there:\n  " + converter(f.Kind, f.name)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return text + "; copy or scan it again"
	case errors.Is(err, errors.ErrUnsupported), f.Kind == sniff.JPEG, f.Kind == sniff.BMP, f.Kind == sniff.WebP:
		return text + "; ImageMagick may convert it:\n  " + converter(f.Kind, f.name)
	}
	return text
}

// converter returns a shell command that makes a file that t4fax reads.
func converter(kind sniff.Kind, name string) string {
	if name == "-" {
		name = "FILE"
	}
	// No tool takes "./" for an option, an argument file or a pipe.
	if !filepath.IsAbs(name) && !strings.HasPrefix(name, "./") {
		name = "./" + name
	}
	in := shellQuote(name)
	filter := func(command, extension string) string {
		return command + " < " + in + " > " + shellQuote(name+extension)
	}
	switch kind {
	case sniff.PDF, sniff.PostScript:
		// Ghostscript reads % in the output's name as a page number.
		return "gs -q -sDEVICE=tiffg4 -r204x196 -o " + shellQuote(strings.ReplaceAll(name, "%", "%%")+".tif") + " " + in
	case sniff.HEIC, sniff.AVIF:
		return "heif-convert " + in + " " + shellQuote(name+".png")
	case sniff.SVG:
		return filter("rsvg-convert --width 1728 --keep-aspect-ratio", ".png")
	case sniff.Gzip, sniff.Bzip2, sniff.XZ, sniff.Zstd:
		return filter(string(kind)+" -d", ".out")
	case sniff.Zip:
		return "unzip " + in
	case sniff.TIFF:
		return filter("convert - -depth 8 -interlace none -compress lzw tif:-", ".tif")
	}
	return filter("convert - png:-", ".png")
}

// shellQuote makes s one word for a POSIX shell.
func shellQuote(s string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("./_-", r)
	}
	switch {
	case !strings.ContainsFunc(s, special):
		return s
	case printable(s):
		return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
	}
	quoted := "$'"
	for _, b := range []byte(s) {
		if b < utf8.RuneSelf && !special(rune(b)) {
			quoted += string(rune(b))
		} else {
			quoted += fmt.Sprintf(`\%03o`, b)
		}
	}
	return quoted + "'"
}

// pageWarnings says what about a decoded page is not certain.
func pageWarnings(m *t4.Image) (warnings []string) {
	if m.Format.WidthGuessed {
		warnings = append(warnings, fmt.Sprintf("the data does not settle the width, so %d is a guess; give it with decode --width", m.Format.Width))
	}
	if len(m.Damage) == 0 {
		return warnings
	}
	text := fmt.Sprintf("%s damaged: %s (%s)", count(damagedRows(m), "row"), rowRanges(m.Damage), cause(m.Damage[0]))
	switch last := m.Damage[len(m.Damage)-1]; {
	case last.Err == t4.ErrMissingRows:
		text += "; the missing rows are left white"
	case last.Err == io.ErrUnexpectedEOF:
		text += "; the rows that arrived are kept"
	case !m.Format.EOL:
		text += "; with no EOLs to resume at, the rows after that are lost"
	default:
		text += "; repaired"
	}
	return append(warnings, text)
}

func damagedRows(m *t4.Image) (rows int) {
	for _, d := range m.Damage {
		rows += d.Rows
	}
	return rows
}

// rowRanges lists the first few stretches of damaged rows.
func rowRanges(damage []t4.Damage) string {
	const most = 8
	var ranges []string
	for len(damage) > 0 && len(ranges) < most {
		d := damage[0]
		for damage = damage[1:]; len(damage) > 0 && damage[0].Row == d.Row+d.Rows; damage = damage[1:] {
			d.Rows += damage[0].Rows
		}
		ranges = append(ranges, rowRange(d))
	}
	if len(damage) > 0 {
		ranges = append(ranges, "...")
	}
	return strings.Join(ranges, ", ")
}

func rowRange(d t4.Damage) string {
	if d.Rows == 1 {
		return strconv.Itoa(d.Row)
	}
	return fmt.Sprintf("%d-%d", d.Row, d.Row+d.Rows-1)
}

func cause(d t4.Damage) string {
	if d.Err == io.ErrUnexpectedEOF {
		return cutOff
	}
	return d.Err.Error()
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func formatResolution(r t4.Resolution) string { return fmt.Sprintf("%.5gx%.5g dpi", r.X, r.Y) }
