package main

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/internal/packedpng"
	"github.com/t4fax/t4fax/t4"
)

// TestMain lets a test run its own binary as the command.
func TestMain(m *testing.M) {
	if os.Getenv("T4FAX_TEST_AS_COMMAND") != "" {
		main()
	}
	os.Exit(m.Run())
}

// A desk is a test's own working directory, and a way to run the command in it.
type desk struct {
	*testing.T
	stdin    []byte
	terminal bool // whether standard output and error are one
	out, err string
}

var pageA, pageB = faxtest.Letter(370, 450), faxtest.Letter(420, 490)

// newDesk starts with a.png, b.g3 and, of two pages, two.fax.
func newDesk(t *testing.T) *desk {
	t.Chdir(t.TempDir())
	d := &desk{T: t}
	d.write("a.png", packedpng.Append(nil, pageA))
	d.write("b.g3", faxtest.Stream(t, pageB, t4.Options{}))
	d.write("two.fax", slices.Concat(faxtest.Stream(t, pageA, t4.Options{Coding: t4.MR}), d.read("b.g3")))
	return d
}

func (d *desk) write(name string, data []byte) { require.NoError(d, os.WriteFile(name, data, 0o666)) }
func (d *desk) read(name string) []byte        { return faxtest.Read(d.T, name) }

// run runs a command line, with more arguments that may hold spaces.
func (d *desk) run(status int, line string, more ...string) {
	d.Helper()
	var out, err bytes.Buffer
	c := &console{in: bytes.NewReader(d.stdin), out: &out, err: &err}
	c.isTerminal = func(stream any) bool { return d.terminal && stream != any(c.in) }
	got := run(append(strings.Fields(line), more...), c)
	d.out, d.err = out.String(), err.String()
	require.Equal(d, status, got, "%s: %s", line, d.err)
}

func (d *desk) pages(name string) []*t4.Image {
	d.Helper()
	d.run(0, "decode --strict --format pbm -o - --", name)
	return faxtest.ParsePBM(d.T, []byte(d.out))
}

func (d *desk) hasPages(name string, want ...*t4.Image) {
	d.Helper()
	faxtest.SamePages(d.T, want, d.pages(name), name)
}

// made lists the files that the desk did not start with.
func (d *desk) made() (names []string) {
	require.NoError(d, filepath.WalkDir(".", func(path string, e fs.DirEntry, err error) error {
		if !e.IsDir() && !slices.Contains([]string{"a.png", "b.g3", "two.fax"}, path) {
			names = append(names, filepath.ToSlash(path))
		}
		return err
	}))
	return names
}

func (d *desk) json(into any) { require.NoError(d, json.Unmarshal([]byte(d.out), into)) }

func (d *desk) info(args string) []pageInfo {
	d.Helper()
	d.run(0, "info --json "+args)
	var result struct{ Files []fileInfo }
	d.json(&result)
	return result.Files[0].Pages
}

func TestWrongUsage(t *testing.T) {
	d := newDesk(t)
	for line, want := range map[string]string{
		"":                                      "Commands:",
		"fax a.png":                             `unknown command "fax"`,
		"encode":                                "name a FILE",
		"encode a.png --sharp":                  "not defined: --sharp",
		"encode a.png -o":                       "needs an argument: -o",
		"encode a.png --coding h":               "--coding: want one of mh, mr",
		"encode a.png --width 1700":             "1728, 2048 or 2432",
		"encode a.png --width 1728 --keep-size": "cannot be given a width",
		"encode a.png --threshold 0":            "from 1 to 255",
		"encode a.png --threshold 9 --dither":   "no threshold",
		"encode a.png --dpi fine":               "such as 300",
		"encode a.png -o a.jpg":                 "does not write .jpg",
		"encode a.png -o a.tif --coding custom": "only as mhc",
		"encode a.png -o a.g4 --coding mh":      "cannot be stored as g4",
		"encode a.png -o a.pdf --bit-order lsb": "no choice of bit order",
		"encode a.png -o a.tif --align 8":       "only for g3 and g4",
		"encode a.png --k 4":                    "MR only",
		"encode a.png -o a.g4 --no-eol":         "only MH",
		"decode -":                              "give -o",
		"decode - - -o x.pbm":                   "only once",
		"decode b.g3 --pages 3-1":               "such as 1,3-5",
		"decode b.g3 --jobs 0":                  "from 1",
		"tree":                                  "give one FILE",
		"tree a.png --text a":                   "give one FILE",
		"tree --weights 1,-2":                   `not "-2"`,
		"tree --text a --pages 1":               "need a FILE",
		"compare a.png --json --html -":         "cannot both",
		"completion csh":                        "bash, zsh, fish",
	} {
		d.run(exitUsage, line)
		assert.Contains(t, d.err, want, line)
	}
	d.terminal = true
	d.run(exitUsage, "decode b.g3 -o -")
	assert.Empty(t, d.out)
	assert.Empty(t, d.made())
}

func TestHelpAndVersion(t *testing.T) {
	d := newDesk(t)
	for _, cmd := range commands() {
		d.run(0, "help "+cmd.name)
		help := d.out
		assert.Contains(t, help, "Examples:\n  ")
		d.run(0, cmd.name+" --help")
		assert.Equal(t, help, d.out)
	}
	d.run(0, "--version")
	assert.Regexp(t, `^t4fax \S+\n$`, d.out)
}

func TestTheManualHasEveryFlag(t *testing.T) {
	manual := string(faxtest.Read(t, "../../docs/command.md"))
	for _, cmd := range commands() {
		for _, o := range cmd.options {
			assert.Regexp(t, "[` ]--"+o.name+"[` ]", manual)
		}
	}
}

func TestCompletion(t *testing.T) {
	d := newDesk(t)
	d.run(0, "completion bash")
	got := faxtest.Run(t, []byte(d.out+`try() { COMP_WORDS=("$@"); COMP_CWORD=$(($#-1)); _t4fax t4fax "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[*]}"; }
try t4fax de; try t4fax encode --di; try t4fax decode --coding mm; try t4fax info a`), "bash")
	assert.Equal(t, "decode\n--dither\nmmr\n\n", string(got))

	d.run(0, "completion zsh")
	got = faxtest.Run(t, []byte("compdef() {}; compadd() { echo $@ }\n"+d.out+"words=(t4fax decode --bit-order ''); CURRENT=4; _t4fax"), "zsh", "-f")
	assert.Equal(t, "-- msb lsb\n", string(got))

	d.run(0, "completion fish")
	got = faxtest.Run(t, []byte(d.out+"complete -C 't4fax encode --resolution su'"), "fish", "--no-config")
	assert.True(t, strings.HasPrefix(string(got), "superfine"), string(got))
}
