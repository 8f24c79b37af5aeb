//go:build unix

package safefile

import (
	"bufio"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/t4fax/t4fax/internal/faxtest"
)

// ways has this system's way, and the one for systems without unnamed files.
var ways = map[string]func(string, fs.FileMode) *os.File{
	"native": createUnnamed,
	"named":  func(string, fs.FileMode) *os.File { return nil },
}

func contents(t *testing.T, dir string) map[string]string {
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	files := map[string]string{}
	for _, e := range entries {
		data, err := os.ReadFile(filepath.Join(dir, e.Name()))
		require.NoError(t, err)
		files[e.Name()] = string(data)
	}
	return files
}

func TestWholeOrNotAtAll(t *testing.T) {
	for _, way := range ways {
		dir := t.TempDir()
		write := func(name, text string) *File {
			f, err := create(filepath.Join(dir, name), way)
			require.NoError(t, err)
			_, err = f.WriteString(text)
			require.NoError(t, err)
			return f
		}
		require.NoError(t, write("a", "first").Commit())
		write("a", "second").Abort()
		write("b", "second").Abort()
		assert.Equal(t, map[string]string{"a": "first"}, contents(t, dir))

		require.NoError(t, os.Chmod(filepath.Join(dir, "a"), 0o606))
		require.NoError(t, os.Symlink("a", filepath.Join(dir, "link")))
		require.NoError(t, write("link", "third").Commit())
		assert.Equal(t, map[string]string{"a": "third", "link": "third"}, contents(t, dir))
		info, err := os.Stat(filepath.Join(dir, "a"))
		require.NoError(t, err)
		assert.Equal(t, fs.FileMode(0o606), info.Mode())
	}
}

func TestASignalLeavesNothing(t *testing.T) {
	if way := os.Getenv("SAFEFILE_WAY"); way != "" { // in the child
		_, err := create("a", ways[way])
		require.NoError(t, err)
		fmt.Println("ready")
		io.ReadAll(os.Stdin)
		return
	}
	self := append(faxtest.Self(t), "-test.run=TestASignalLeavesNothing")
	for way := range ways {
		child := exec.Command(self[0], self[1:]...)
		child.Dir, child.Env = t.TempDir(), append(os.Environ(), "SAFEFILE_WAY="+way)
		_, err := child.StdinPipe()
		require.NoError(t, err)
		out, err := child.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, child.Start())
		line, _ := bufio.NewReader(out).ReadString('\n')
		require.Equal(t, "ready\n", line)
		require.NoError(t, child.Process.Signal(syscall.SIGTERM))
		assert.Error(t, child.Wait())
		assert.Empty(t, contents(t, child.Dir), way)
	}
}
