package main

import (
	"github.com/t4fax/t4fax/internal/document"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/scan"
)

// settings hold the flags of whichever command runs.
type settings struct {
	read       t4.Options // what not to guess about a raw stream; strictness; limits
	resolution t4.Resolution
	pages      pageSet
	jobs       int

	page           scan.Options
	invert, square bool

	output       string
	write        document.Output
	force, quiet bool

	json          bool
	html, svg     string
	text, weights *string
}

// The flags that more than one command has.

func outputOptions() []option {
	var formats []string
	for _, f := range document.Formats {
		formats = append(formats, string(f))
	}
	return []option{
		fileOption("output", "write to FILE, into DIR/, or to - for standard output", func(s *settings) *string { return &s.output }).withShort("o"),
		choiceOption("format", "what to write, if not what the output's extension says", formats,
			func(s *settings, i int) { s.write.Format = document.Formats[i] }),
		switchOption("force", "overwrite a file whose name t4fax chose", func(s *settings) *bool { return &s.force }).withShort("f"),
		switchOption("invert", "swap black and white", func(s *settings) *bool { return &s.invert }),
	}
}

func inputOptions() []option {
	return []option{
		{name: "pages", value: "1,3-5", help: "take only these pages of each file", set: func(s *settings, v string) (err error) {
			s.pages, err = parsePages(v)
			return err
		}},
		switchOption("strict", "make damage an error instead of repairing it", func(s *settings) *bool { return &s.read.Strict }),
		switchOption("quiet", "print only warnings and errors", func(s *settings) *bool { return &s.quiet }).withShort("q"),
		numberOption("jobs", "work on N pages at once (default: one for each core)", func(s *settings) *int { return &s.jobs }).withShort("j"),
		numberOption("max-pixels", "change the limit on the pixels of a page", func(s *settings) *int64 { return &s.read.Limits.Pixels }),
		numberOption("max-side", "change the limit on its width and height", func(s *settings) *int { return &s.read.Limits.Side }),
	}
}

func rawStreamOptions() []option {
	return []option{
		choiceOption("coding", "the coding of a raw stream", []string{"mh", "mr", "mmr"},
			func(s *settings, i int) { s.read.Coding = t4.MH + t4.Coding(i) }),
		numberOption("width", "the width of a raw stream", func(s *settings) *int { return &s.read.Width }),
		numberOption("height", "the height of a raw stream", func(s *settings) *int { return &s.read.Height }),
		bitOrderOption("the bit order of a raw stream", func(s *settings) *t4.BitOrder { return &s.read.BitOrder }),
		resolutionOption("the resolution of a page that does not give it", func(s *settings) *t4.Resolution { return &s.resolution }),
	}
}

func bitOrderOption(help string, field func(*settings) *t4.BitOrder) option {
	return choiceOption("bit-order", help, []string{"msb", "lsb"},
		func(s *settings, i int) { *field(s) = t4.MSBFirst + t4.BitOrder(i) })
}

func resolutionOption(help string, field func(*settings) *t4.Resolution) option {
	return choiceOption("resolution", help, []string{"standard", "fine", "superfine"},
		func(s *settings, i int) { *field(s) = []t4.Resolution{t4.Standard, t4.Fine, t4.Superfine}[i] })
}

func keepSizeOption() option {
	return switchOption("keep-size", "keep a picture's size, pixel for pixel", func(s *settings) *bool { return &s.page.KeepSize })
}

func jsonOption() option {
	return switchOption("json", "print JSON", func(s *settings) *bool { return &s.json })
}
