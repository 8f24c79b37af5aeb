// Package peers runs other codecs, for tests that want a second opinion.
package peers

import (
	"bytes"
	"os"
	"os/exec"
	"testing"
)

// Run runs a program and returns its standard output. It skips the test if the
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
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}
