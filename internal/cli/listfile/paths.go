package listfile

import (
	"os"
	"strings"

	"github.com/sufseq/sufseq/internal/job/fileerr"
)

// Paths reads the list as one path to a line, and checks that each exists. A line that names no
// file as it stands may be quoted, or be a "#" comment.
func (l *List) Paths() (paths []string, err error) {
	for number, path := range l.Lines() {
		_, err := os.Stat(path)
		if err != nil && (path[0] == '#' || isFiller(path)) {
			continue
		}
		if unquoted := strings.Trim(strings.TrimRight(path, ",;"), `"'`); err != nil && unquoted != "" {
			path = unquoted
			_, err = os.Stat(path)
		}
		if err != nil {
			return nil, l.Errorf(number, "%s: %w", path, fileerr.WithoutPath(err))
		}
		paths = append(paths, path)
	}
	if len(paths) == 0 {
		return nil, l.Errorf(0, "the list names no file")
	}
	return paths, nil
}
