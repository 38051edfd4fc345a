// Package fileerr words the system's errors for messages that name a file themselves.
package fileerr

import (
	"errors"
	"io/fs"
)

// WithoutPath strips the operation and the path from a system error.
func WithoutPath(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return failed.Err
	}
	return err
}
