package cli

import (
	"context"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/progress"
)

// queries are genomes that are worked on one at a time, or a few, however many there are.
type queries struct {
	session *session
	paths   []string
	// kept has a genome for each path, or one without a Text if the file is to be read again.
	kept []genome
	// workingBytes is the most memory that any one of them takes beyond what is kept.
	workingBytes int64
}

// previewQueries reads every query before the first row is printed, so that a bad one
// leaves no output. Of several, it keeps only those that cannot be read again. need returns
// the memory that the work on a query takes, or why it cannot be done.
func (s *session) previewQueries(paths []string, need func(query genome) (int64, error)) (*queries, error) {
	q := &queries{session: s, paths: paths, kept: make([]genome, len(paths))}
	for i, path := range paths {
		query, err := s.loadApart(path)
		if err != nil {
			return nil, err
		}
		bytes, err := need(query)
		if err != nil {
			return nil, err
		}
		if len(paths) > 1 && isRereadable(path) {
			bytes += query.meter.Bytes()
			query.discard()
			query.Text = nil
		}
		q.kept[i], q.workingBytes = query, max(q.workingBytes, bytes)
	}
	return q, nil
}

// loadApart is load for a genome whose sequences alone are needed. An index is closed at once.
func (s *session) loadApart(path string) (genome, error) {
	own := *s
	own.cleanups = nil
	defer own.cleanUp()
	return own.load(path)
}

// files returns where each query came from.
func (q *queries) files() (files []string) {
	for _, g := range q.kept {
		files = append(files, g.File)
	}
	return files
}

// with calls use with query i. Several calls may run at once. A file that is read again goes on the
// budget of ctx until then, and repeats no warning.
func (q *queries) with(ctx context.Context, i int, use func(query genome) error) error {
	if q.kept[i].Text != nil {
		return use(q.kept[i])
	}
	own := *q.session
	own.ctx, own.quiet, own.budget = progress.With(ctx, nil), true, new(memory.Budget)
	own.windows = memory.NewMeter(memory.WithBudget(ctx, nil)) // The session has reserved them.
	query, err := own.loadApart(q.paths[i])
	if err != nil {
		return err
	}
	defer query.discard()
	return use(query)
}

// each calls use with one query after another.
func (q *queries) each(use func(query genome) error) error {
	for i := range q.paths {
		if err := q.with(q.session.ctx, i, use); err != nil {
			return err
		}
	}
	return nil
}
