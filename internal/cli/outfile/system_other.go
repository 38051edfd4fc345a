//go:build !unix

package outfile

import (
	"errors"
	"io/fs"
	"os"
)

func descriptorNamed(string) int { return -1 }

func duplicate(int, string) (*os.File, error) { return nil, errors.ErrUnsupported }

func mayWrite(string) bool { return true }

func keepOwner(*os.File, fs.FileInfo) {}
