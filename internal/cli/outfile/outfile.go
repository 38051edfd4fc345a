// Package outfile writes files that are complete or absent, never half-written.
package outfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"

	"github.com/sufseq/sufseq/internal/job/fileerr"
)

// File is a draft beside its destination, which takes the destination's place at
// Commit. A device, a pipe or an open descriptor cannot be replaced, and is written directly.
type File struct {
	// name is the destination as the user gave it, and target is where links lead.
	name, target string
	file         *os.File
	// draft is the path of the draft, which on Linux it gets only at Commit.
	draft           string
	direct, unnamed bool
	// start is the offset at which a descriptor stood.
	start int64
}

// drafts has the paths that Abandon must remove. Its lock also keeps Abandon from
// coming between the steps of a commit.
var drafts = struct {
	sync.Mutex
	paths map[string]bool
}{paths: map[string]bool{}}

// Abandon removes all drafts, for a process that is about to exit. Nothing can be
// created or committed afterwards.
func Abandon() {
	drafts.Lock()
	for path := range drafts.paths {
		_ = os.RemoveAll(path) // There is no one left to tell.
	}
}

func draftPath(dir string) string {
	return filepath.Join(dir, fmt.Sprintf(".sufseq-%016x.part", rand.Uint64()))
}

// followLinks returns the path that a write to path would create or change. It stops at
// the name of a descriptor, since the file behind that is not to be replaced.
func followLinks(path string) string {
	const maxLinks = 40
	for range maxLinks {
		link, err := os.Readlink(path)
		if err != nil || descriptorNamed(filepath.Clean(path)) >= 0 {
			break
		}
		if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil && !filepath.IsAbs(link) {
			link = filepath.Join(dir, link)
		}
		path = link
	}
	return path
}

// Create begins the file at path. The caller must Discard it, after any Commit.
func Create(path string) (*File, error) {
	f := &File{name: path, target: followLinks(path)}
	old, err := os.Stat(path)
	switch descriptor := descriptorNamed(filepath.Clean(f.target)); {
	case descriptor >= 0:
		f.direct = true
		f.file, err = duplicate(descriptor, path)
		f.start, _ = f.file.Seek(0, io.SeekCurrent) // A pipe has no offset.
	case err != nil && !errors.Is(err, fs.ErrNotExist):
	case err == nil && !old.Mode().IsRegular():
		f.direct = true
		f.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	case err == nil && isProtected(path, old):
		err = errProtected
	default:
		err = f.createDraft(old)
	}
	if err != nil {
		f.Discard()
		return nil, f.explain(err)
	}
	return f, nil
}

var errProtected = errors.New("the file is write-protected")

// isProtected reports whether a file must not be replaced, though its folder would allow that.
// The mode counts for root too.
func isProtected(path string, info fs.FileInfo) bool {
	return info.Mode().IsRegular() && (info.Mode().Perm()&0o222 == 0 || !mayWrite(path))
}

// createDraft gives the draft the owner and the permissions of old, unless that is nil.
func (f *File) createDraft(old fs.FileInfo) (err error) {
	drafts.Lock()
	defer drafts.Unlock()
	dir := filepath.Dir(f.target)
	f.draft = draftPath(dir)
	drafts.paths[f.draft] = true
	f.file, f.unnamed = createUnnamed(dir)
	if !f.unnamed {
		if f.file, err = os.OpenFile(f.draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
			return err
		}
	}
	if old != nil {
		keepOwner(f.file, old)
		_ = f.file.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	return nil
}

func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if failed, ok := errors.AsType[*os.LinkError](err); ok {
		err = failed.Err
	}
	return fmt.Errorf("%s: %w", f.name, fileerr.WithoutPath(err))
}

func (f *File) Write(b []byte) (int, error) {
	n, err := f.file.Write(b)
	return n, f.explain(err)
}

// WriteAt fails on a pipe.
func (f *File) WriteAt(b []byte, offset int64) (int, error) {
	n, err := f.file.WriteAt(b, f.start+offset)
	if err == nil {
		startWriteback(f.file, offset, int64(n))
	}
	return n, f.explain(err)
}

// Commit puts the file in place, once its content is safely on disk.
func (f *File) Commit() error {
	if f.direct {
		return f.explain(f.file.Close())
	}
	if err := f.file.Sync(); err != nil {
		return f.explain(err)
	}
	drafts.Lock()
	defer drafts.Unlock()
	if f.unnamed {
		if err := giveName(f.file, f.draft); err != nil {
			return f.explain(err)
		}
	}
	if err := f.file.Close(); err != nil {
		return f.explain(err)
	}
	return f.explain(os.Rename(f.draft, f.target))
}

// Discard removes the draft, unless it was committed.
func (f *File) Discard() {
	_ = f.file.Close() // It is closed already, or its content is unwanted.
	forget(f.draft)
}

func forget(draft string) {
	drafts.Lock()
	defer drafts.Unlock()
	if drafts.paths[draft] {
		_ = os.RemoveAll(draft) // At worst a hidden draft stays.
		delete(drafts.paths, draft)
	}
}
