package cli

// queries are genomes that are compared with a reference, one at a time.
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
		query, err := s.load(path)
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
		} else {
			q.kept[i] = query
		}
		q.workingBytes = max(q.workingBytes, bytes)
	}
	return q, nil
}

// each calls use with one query after another, and discards each after that.
func (q *queries) each(use func(query genome) error) error {
	for i, query := range q.kept {
		if query.Text == nil {
			var err error
			query, err = q.session.reload(q.paths[i])
			if err != nil {
				return err
			}
		}
		if err := use(query); err != nil {
			return err
		}
		query.discard()
	}
	return nil
}

// reload reads a file again, without repeating its warnings.
func (s *session) reload(path string) (genome, error) {
	defer func(quiet bool) { s.quiet = quiet }(s.quiet)
	s.quiet = true
	return s.load(path)
}
