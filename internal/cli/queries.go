package cli

import (
	"context"

	"github.com/sufseq/sufseq/align/collection"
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
	// keepsAll is for genomes that are needed many times. They are kept for as long as memory is ample.
	keepsAll bool
}

// previewQueries reads every query before the first row is printed, so that a bad one
// leaves no output. Of several, it keeps only those that cannot be read again. need returns
// the memory that the work on a query takes, or why it cannot be done.
func (s *session) previewQueries(paths []string, need func(query genome) (int64, error)) (*queries, error) {
	q := &queries{session: s}
	return q, q.preview(paths, need)
}

func (q *queries) preview(paths []string, need func(query genome) (int64, error)) error {
	// Preparing a reference takes a few times what aligning with it does.
	const ampleFactor = 16
	own := *q.session
	own.warningKind, q.paths = "warnings are about the files", paths
	var needs []int64
	settled, most := 0, int64(0)
	for _, path := range paths {
		query, err := own.loadApart(path)
		if err != nil {
			return err
		}
		bytes, err := need(query)
		if err != nil {
			return err
		}
		q.kept, needs, most = append(q.kept, query), append(needs, bytes), max(most, bytes)
		q.workingBytes = max(q.workingBytes, bytes)
		q.keepsAll = q.keepsAll && memory.Spare(own.ctx) > ampleFactor*most
		for ; !q.keepsAll && settled < len(q.kept); settled++ {
			if g := &q.kept[settled]; len(paths) > 1 && isRereadable(paths[settled]) {
				q.workingBytes = max(q.workingBytes, needs[settled]+g.meter.Bytes())
				g.discard()
				g.Text = nil
			}
		}
	}
	return nil
}

// apart returns a session in which a file can be read beside others, on the budget of ctx.
func (s *session) apart(ctx context.Context, path string) *session {
	own := *s
	own.ctx, own.budget, own.windows = progress.With(ctx, nil), new(memory.Budget), memory.NewMeter(ctx)
	if isRereadable(path) {
		own.windows = memory.NewMeter(memory.WithBudget(ctx, nil)) // The session has reserved its window.
	}
	return &own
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
	own := q.session.apart(ctx, q.paths[i])
	own.quiet = true
	query, err := own.loadApart(q.paths[i])
	if err != nil {
		return err
	}
	defer query.discard()
	return use(query)
}

// sources returns a source for each query.
func (q *queries) sources() (sources []collection.Source) {
	for i := range q.kept {
		sources = append(sources, func(ctx context.Context, use func(...collection.Genome) error) error {
			return q.with(ctx, i, func(g genome) error { return use(collection.Genome{Name: g.File, Text: g.Text}) })
		})
	}
	return sources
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
