package main

import (
	"encoding/json"
	"fmt"
	"io"
	"time"
)

// A console is the command's three streams. Only the main goroutine writes to it.
type console struct {
	in         io.Reader
	out, err   io.Writer
	isTerminal func(stream any) bool
	quiet      bool

	progressWidth int // of the progress line on the terminal, if there is one
}

// say prints a warning or an error.
func (c *console) say(format string, args ...any) {
	c.clearProgress()
	fmt.Fprintf(c.err, "t4fax: "+format+"\n", args...)
}

// note prints what is good to know, unless told to be quiet.
func (c *console) note(format string, args ...any) {
	if !c.quiet {
		c.say(format, args...)
	}
}

// print writes a result to standard output.
func (c *console) print(text []byte) error {
	c.clearProgress()
	if _, err := c.out.Write(text); err != nil {
		return fatalError{fmt.Errorf("standard output: %s", plain(err))}
	}
	return nil
}

func (c *console) printJSON(v any) error {
	text, err := json.MarshalIndent(v, "", "  ")
	if err != nil {
		return err
	}
	return c.print(append(text, '\n'))
}

func (c *console) clearProgress() {
	if c.progressWidth > 0 {
		fmt.Fprintf(c.err, "\r%*s\r", c.progressWidth, "")
		c.progressWidth = 0
	}
}

// progress counts a batch, and shows a long one on a terminal.
type progress struct {
	console                    *console
	files, done, failed, pages int
	due                        time.Time
	shown                      bool
}

// progressDelay is how long a batch runs before progress shows.
var progressDelay = 300 * time.Millisecond

func (c *console) startProgress(files int) *progress {
	return &progress{console: c, files: files, due: time.Now().Add(progressDelay)}
}

func (p *progress) advance(fileDone, failed bool) {
	if !fileDone {
		p.pages++
	} else if p.done++; failed {
		p.failed++
	}
	c, now := p.console, time.Now()
	if now.Before(p.due) || p.done == p.files || c.quiet {
		return
	}
	if p.due = now.Add(progressDelay / 3); c.isTerminal(c.err) {
		line := fmt.Sprintf("t4fax: %d of %d files, %d pages", p.done, p.files, p.pages)
		fmt.Fprint(c.err, "\r", line)
		c.progressWidth, p.shown = len(line), true
	}
}

func (p *progress) finish() {
	if p.console.clearProgress(); p.files > 1 && p.done == p.files && (p.failed > 0 || p.shown) {
		p.console.say("%d of %d files failed", p.failed, p.files)
	}
}
