package faxtest

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Run runs another codec and returns its standard output. It skips the test if the
// program is not installed, except in CI, where that is a failure.
func Run(t testing.TB, stdin []byte, program string, args ...string) []byte {
	t.Helper()
	Need(t, program)
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(stdin), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, &stderr)
	}
	return out
}

// Need skips the test, or in CI fails it, unless the program is installed.
func Need(t testing.TB, program string) {
	t.Helper()
	_, err := exec.LookPath(program)
	skipIfMissing(t, err)
}

// Self returns the command that runs this test binary again. Under "go test
// -exec", T4FAX_TEST_EMULATOR must name the same emulator.
func Self(t testing.TB) []string {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return append(strings.Fields(os.Getenv("T4FAX_TEST_EMULATOR")), self)
}

// CCITTPage returns the path of one of the eight standard test pages, which
// Debian's jbigkit-testdata holds. Without them it skips as Need does.
func CCITTPage(t testing.TB, number int) string {
	t.Helper()
	path := fmt.Sprintf("/usr/share/jbigkit-testdata/ccitt%d.jbg", number)
	_, err := os.Stat(path)
	skipIfMissing(t, err)
	return path
}

func skipIfMissing(t testing.TB, err error) {
	t.Helper()
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}
