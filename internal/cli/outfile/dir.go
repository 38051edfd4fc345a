package outfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/sufseq/sufseq/internal/job/fileerr"
)

// Dir is a set of files that enter a folder all together, or not at all.
type Dir struct {
	path string
	// draft is a hidden folder on the same file system: in path, or else in the
	// nearest folder above it that exists.
	draft string
	names []string
}

// CreateDir begins files for the folder at path, which need not exist. The caller
// must Discard it, after any Commit.
func CreateDir(path string) (*Dir, error) {
	near := filepath.Clean(path)
	for _, err := os.Stat(near); errors.Is(err, fs.ErrNotExist) && near != filepath.Dir(near); _, err = os.Stat(near) {
		near = filepath.Dir(near)
	}
	drafts.Lock()
	defer drafts.Unlock()
	d := &Dir{path: path, draft: draftPath(near)}
	if err := os.Mkdir(d.draft, 0o777); err != nil {
		return nil, d.explain(err)
	}
	drafts.paths[d.draft] = true
	return d, nil
}

func (d *Dir) explain(err error) error { return fmt.Errorf("%s: %w", d.path, fileerr.WithoutPath(err)) }

// Discard removes what was not committed, and what a commit replaced.
func (d *Dir) Discard() { forget(d.draft) }

// Write adds a file, whose content comes from write.
func (d *Dir) Write(name string, write func(io.Writer) error) error {
	drafts.Lock()
	f, err := os.Create(filepath.Join(d.draft, name))
	drafts.Unlock()
	if err != nil {
		return d.explain(err)
	}
	d.names = append(d.names, name)
	if err := cmp.Or(write(f), f.Sync(), f.Close()); err != nil {
		return d.explain(err)
	}
	return nil
}

// Commit puts the files into the folder. ours names the files there that an earlier commit
// wrote, which are replaced or removed. Anyone else's file that is in the way gets a new
// name, of which moved is told. If Commit fails, the folder is as it was.
func (d *Dir) Commit(ours []string, moved func(old, name string)) error {
	drafts.Lock()
	defer drafts.Unlock()
	if _, err := os.Stat(d.path); errors.Is(err, fs.ErrNotExist) {
		path := filepath.Clean(d.path)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), os.Rename(d.draft, path)); err != nil {
			return d.explain(err)
		}
		return nil
	}
	var moves, asides []move
	for _, name := range ours {
		old := filepath.Join(d.path, name)
		info, err := os.Lstat(old)
		if err == nil && isProtected(old, info) {
			return fmt.Errorf("%s: %w", old, errProtected)
		}
		if err == nil && !info.IsDir() {
			moves = append(moves, move{old, filepath.Join(d.draft, "old-"+name)})
		}
	}
	for _, name := range d.names {
		target := filepath.Join(d.path, name)
		if info, err := os.Lstat(target); err == nil && info.IsDir() {
			return fmt.Errorf("%s: a folder is in the way", target)
		} else if err == nil && !slices.Contains(ours, name) {
			asides = append(asides, move{target, freeName(target)})
			moves = append(moves, asides[len(asides)-1])
		}
		moves = append(moves, move{filepath.Join(d.draft, name), target})
	}
	if err := d.moveAll(moves); err != nil {
		return err
	}
	for _, aside := range asides {
		moved(aside.from, aside.to)
	}
	return nil
}

type move struct{ from, to string }

// moveAll undoes its moves if one fails.
func (d *Dir) moveAll(moves []move) error {
	for i, m := range moves {
		err := os.Rename(m.from, m.to)
		if err == nil {
			continue
		}
		for _, done := range slices.Backward(moves[:i]) {
			if os.Rename(done.to, done.from) != nil {
				delete(drafts.paths, d.draft)
				return d.explain(fmt.Errorf("%w; the earlier files are in %s", err, d.draft))
			}
		}
		return d.explain(err)
	}
	return nil
}

func freeName(path string) string {
	for n := 1; ; n++ {
		name := fmt.Sprintf("%s.%d.bak", path, n)
		if _, err := os.Lstat(name); err != nil {
			return name
		}
	}
}
