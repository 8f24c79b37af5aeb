package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Flags are parsed by package flag. Cobra would bring in package net, and with it
// dynamic linking, which doubles the time that a small conversion takes.

// An option is a flag. Parsing, help and completion are all made from these.
type option struct {
	name, short string
	value       string   // what its argument is called, or "" for a switch
	choices     []string // the values it can have, if they are few
	help        string
	set         func(s *settings, value string) error
}

func (o option) usage() string {
	usage := "--" + o.name
	if o.short != "" {
		usage = "-" + o.short + ", " + usage
	}
	return strings.TrimSpace(usage + " " + o.value)
}

func (o option) withShort(letter string) option {
	o.short = letter
	return o
}

func switchOption(name, help string, field func(*settings) *bool) option {
	return option{name: name, help: help, set: func(s *settings, v string) (err error) {
		if *field(s), err = strconv.ParseBool(v); err != nil {
			return errors.New("want true or false")
		}
		return nil
	}}
}

func fileOption(name, help string, field func(*settings) *string) option {
	return option{name: name, value: "FILE", help: help, set: func(s *settings, v string) error {
		if *field(s) = v; v == "" {
			return errors.New("want a file name")
		}
		return nil
	}}
}

func numberOption[N int | int64](name, help string, field func(*settings) *N) option {
	return option{name: name, value: "N", help: help, set: func(s *settings, v string) error {
		n, err := strconv.ParseInt(v, 10, 64)
		if *field(s) = N(n); err != nil || n < 1 || int64(N(n)) != n {
			return errors.New("want a whole number from 1")
		}
		return nil
	}}
}

// choiceOption passes the index of the chosen value to set.
func choiceOption(name, help string, choices []string, set func(s *settings, i int)) option {
	return option{name: name, value: strings.Join(choices, "|"), choices: choices, help: help, set: func(s *settings, v string) error {
		i := slices.Index(choices, strings.ToLower(v))
		if i < 0 {
			return fmt.Errorf("want one of %s", strings.Join(choices, ", "))
		}
		set(s, i)
		return nil
	}}
}

// parse reads flags, which may come before, between and after the arguments.
func parse(options []option, args []string) (s *settings, rest []string, err error) {
	s = new(settings)
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Usage = func() {}
	for _, o := range options {
		define := flags.Func
		if o.value == "" {
			define = flags.BoolFunc
		}
		set := func(value string) error { return o.set(s, value) }
		if define(o.name, "", set); o.short != "" {
			define(o.short, "", set)
		}
	}
	for len(args) > 0 {
		if err := flags.Parse(args); err == flag.ErrHelp {
			return nil, nil, err
		} else if err != nil {
			return nil, nil, usageError{errors.New(withTwoDashes(err.Error()))}
		}
		left := flags.Args()
		if used := len(args) - len(left); len(left) == 0 || used > 0 && args[used-1] == "--" {
			return s, append(rest, left...), nil
		}
		rest, args = append(rest, left[0]), left[1:]
	}
	return s, rest, nil
}

// withTwoDashes spells the long flag in a message of package flag as help does.
func withTwoDashes(message string) string {
	before, after, found := strings.Cut(message, " -")
	if name, _, _ := strings.Cut(after, ":"); found && len(name) > 1 {
		return before + " --" + after
	}
	return message
}

// A pageSet holds ranges of page numbers. Nil is every page.
type pageSet []struct{ first, last int }

const openEnd = math.MaxInt

func parsePages(text string) (pageSet, error) {
	var set pageSet
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, err := strconv.Atoi(strings.TrimSpace(from))
		last := openEnd
		if to = strings.TrimSpace(to); err == nil && to != "" {
			last, err = strconv.Atoi(to)
		}
		if err != nil || first < 1 || last < first {
			return nil, errors.New("want page numbers from 1, such as 1,3-5 or 2-")
		}
		set = append(set, pageSet{{first, last}}...)
	}
	return set, nil
}

func (set pageSet) has(page int) bool {
	for _, r := range set {
		if r.first <= page && page <= r.last {
			return true
		}
	}
	return set == nil
}

// reaches reports whether the set holds the page or a later one.
func (set pageSet) reaches(page int) bool {
	for _, r := range set {
		if page <= r.last {
			return true
		}
	}
	return set == nil
}

// highestNamed returns the highest page that must exist.
func (set pageSet) highestNamed() (page int) {
	for _, r := range set {
		if page = max(page, r.first); r.last != openEnd {
			page = max(page, r.last)
		}
	}
	return page
}
