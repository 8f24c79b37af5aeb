//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/t4fax/t4fax/internal/faxtest"
)

// shell runs a script in which "$@" is the command, as a process of its own.
func (d *desk) shell(script string) string {
	faxtest.Need(d.T, "bash")
	cmd := exec.Command("bash", append([]string{"-c", script, "bash"}, faxtest.Self(d.T)...)...)
	cmd.Env = append(os.Environ(), "T4FAX_TEST_AS_COMMAND=1")
	out, _ := cmd.CombinedOutput()
	return string(out)
}

func TestAFullDiskLeavesNothing(t *testing.T) {
	d := newDesk(t)
	for _, out := range []string{"out.tif", "out.pdf", "out.mhc", "out.pbm", "out.png"} {
		assert.Equal(t, "t4fax: "+out+": file too large\n1\n", d.shell(`ulimit -f 1; "$@" decode b.g3 -o `+out+`; echo $?`))
	}
	assert.Empty(t, d.made())
}

func TestAnInterruptLeavesNothing(t *testing.T) {
	d := newDesk(t)
	// Opening the pipe returns once the command has reached it, with out.tif begun.
	got := d.shell(`mkfifo pipe; set -m; "$@" decode two.fax two.fax pipe -j 1 -o out.tif & exec 3>pipe; kill -INT $!; wait $!; echo "status $?"; rm pipe`)
	assert.Contains(t, got, "status 130")
	assert.Empty(t, d.made())
}

func TestDevicesAndAppendedOutput(t *testing.T) {
	d := newDesk(t)
	assert.Empty(t, d.shell(`"$@" decode two.fax --format tif -o - >> a.tif; "$@" encode two.fax -o /dev/stdout | cat > a.g3`))
	d.hasPages("a.tif", pageA, pageB)
	d.hasPages("a.g3", pageA, pageB)
}

func TestTheSuggestedCommandWorksWithAnyName(t *testing.T) {
	faxtest.Need(t, "gs")
	d := newDesk(t)
	for _, name := range []string{"-it's $(touch x) 100%d.pdf", "@line\nbreak.pdf"} {
		d.run(0, "decode b.g3 -o", name)
		d.run(exitFailed, "encode --", name)
		_, command, _ := strings.Cut(d.err, "\n")
		assert.Empty(t, d.shell(command))
		d.hasPages(name+".tif", pageB)
	}
	assert.Len(t, d.made(), 4)
}

func TestTheReportShowsANameAsText(t *testing.T) {
	d := newDesk(t)
	d.write(`<b>&".png`, d.read("a.png"))
	d.run(0, `compare <b>&".png --html out.html`)
	page := string(d.read("out.html"))
	assert.Contains(t, page, "<h2>&lt;b&gt;&amp;&#34;.png: page 1")
	assert.NotRegexp(t, `<b>|<script|(src|href)="[^d]|NaN|%!`, page)
}
