// T4fax turns pictures into fax pages and faxes into pictures.
//
// Usage:
//
//	t4fax encode FILE...    make pictures into sendable fax pages
//	t4fax decode FILE...    give a fax's exact pixels
//	t4fax info FILE...      describe each page
//	t4fax compare FILE...   set T.4's tables against a page's own Huffman trees
//	t4fax tree FILE         build and show Huffman trees
//
// Run "t4fax help COMMAND" for its flags and examples.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"

	"golang.org/x/term"

	_ "github.com/t4fax/t4fax/internal/warmup"
)

// Exit codes.
const (
	exitOK     = 0
	exitFailed = 1 // an input or an output failed
	exitUsage  = 2
)

// version is set by the release script.
var version string

func main() {
	os.Exit(run(os.Args[1:], &console{in: os.Stdin, out: os.Stdout, err: os.Stderr, isTerminal: isTerminal}))
}

func isTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// A command is one of t4fax's verbs.
type command struct {
	name, args, summary string
	details, examples   string
	options             []option
	run                 func(c *console, s *settings, args []string) error
}

func commands() []command {
	return []command{encodeCommand(), decodeCommand(), infoCommand(), compareCommand(), treeCommand(), completionCommand()}
}

// A usageError is a wrong command line, as opposed to a wrong input.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported means that something failed and the user has been told.
var errReported = errors.New("failed")

func run(args []string, c *console) int {
	if len(args) == 0 {
		writeOverview(c.err)
		return exitUsage
	}
	name, args := args[0], args[1:]
	switch name {
	case "--version", "-version", "version":
		fmt.Fprintln(c.out, "t4fax", currentVersion())
		return exitOK
	case "help", "--help", "-help", "-h":
		if len(args) == 0 {
			writeOverview(c.out)
			return exitOK
		}
		name, args = args[0], []string{"--help"}
	}
	all := commands()
	i := slices.IndexFunc(all, func(cmd command) bool { return cmd.name == name })
	if i < 0 {
		c.say("unknown command %q\nRun 't4fax help' for the commands.", name)
		return exitUsage
	}
	s, args, err := parse(all[i].options, args)
	if err == nil {
		c.quiet = s.quiet
		err = all[i].run(c, s, args)
	}
	return exitCode(c, &all[i], err)
}

func exitCode(c *console, cmd *command, err error) int {
	switch _, usage := errors.AsType[usageError](err); {
	case err == nil:
		return exitOK
	case err == flag.ErrHelp:
		writeHelp(c.out, cmd)
		return exitOK
	case usage:
		c.say("%v\nRun 't4fax help %s' for its usage.", err, cmd.name)
		return exitUsage
	case err != errReported:
		c.say("%v", err)
	}
	return exitFailed
}

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok {
		return info.Main.Version
	}
	return version
}

func writeOverview(w io.Writer) {
	fmt.Fprint(w, "t4fax turns pictures into fax pages and faxes into pictures.\n\nUsage: t4fax COMMAND [FLAGS] FILE...\n\nCommands:\n")
	for _, cmd := range commands() {
		fmt.Fprintf(w, "  %-11s %s\n", cmd.name, cmd.summary)
	}
	fmt.Fprint(w, `
Examples:
  t4fax encode scan.png               # writes scan.g3
  t4fax encode *.jpg -o letter.tif    # one fax of many pages
  t4fax decode received.g3            # writes received.png
  t4fax decode received.tif -o a.pdf

Run 't4fax help COMMAND' for its flags, or 't4fax --version' for the version.
Exit status: 0 done, 1 an input or output failed, 2 wrong usage.
`)
}

func writeHelp(w io.Writer, cmd *command) {
	fmt.Fprintf(w, "Usage: t4fax %s %s\n\n%s.\n%s\n", cmd.name, cmd.args, cmd.summary, cmd.details)
	if len(cmd.options) > 0 {
		fmt.Fprintln(w, "\nFlags:")
	}
	for _, o := range cmd.options {
		const column = 24
		usage := o.usage()
		if len(usage) >= column {
			usage += fmt.Sprintf("\n  %*s", column, "")
		}
		fmt.Fprintf(w, "  %-*s%s\n", column, usage, o.help)
	}
	fmt.Fprintf(w, "\nExamples:\n%s\n", cmd.examples)
}
