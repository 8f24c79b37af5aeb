//go:build !linux

package safefile

import (
	"errors"
	"io/fs"
	"os"
)

// Only Linux has files without a name.

func createUnnamed(string, fs.FileMode) *os.File { return nil }
func link(*os.File, string) error                { return errors.ErrUnsupported }
