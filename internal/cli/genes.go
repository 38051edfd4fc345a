package cli

import (
	"cmp"
	"errors"
	"io"

	"github.com/urfave/cli/v2"
	"golang.org/x/sync/errgroup"

	"github.com/sufseq/sufseq/align/genes"
)

// annotating is the flags that say where a reference's genes come from.
type annotating struct {
	annotationPath string
	geneticCode    int
}

func (a *annotating) annotationFlag() cli.Flag {
	return pathFlag("annotation", "take the genes of REF from `FILE`, which is GenBank, EMBL or GFF3", &a.annotationPath)
}

func (a *annotating) geneticCodeFlag() cli.Flag {
	const highest = 33
	return withDefault(parsedFlag("genetic-code", "translate each CDS that names no table with NCBI's code `N`", func(text string) (err error) {
		if a.geneticCode, err = parseNumber(text, 1, highest); err == nil && !genes.IsCode(a.geneticCode) {
			return errors.New("NCBI has no genetic code of that number")
		}
		return err
	}), "11")
}

// An annotationError is a fault in the features of a reference, whose sequences are sound.
type annotationError struct{ error }

func (e annotationError) Unwrap() error { return e.error }

// loadAnnotated calls load, which reads the reference from one file, and returns that with its genes. Those
// are nil if the file is of a format without any, and there is no --annotation.
func (a *annotating) loadAnnotated(s *session, path string, load func(path string) (genome, error)) (ref genome, _ *genes.Map, err error) {
	var annotation *genes.Annotation
	if a.annotationPath == "" {
		ref, annotation, err = s.loadTapped(path, load)
	} else if annotation, err = s.readAnnotation(a.annotationPath); err == nil {
		ref, err = load(path)
	}
	if err != nil || annotation == nil {
		return ref, nil, err
	}
	laid, err := annotation.Map(ref.Text, genes.Options{Code: a.geneticCode, RefFile: ref.File})
	if err != nil && a.annotationPath == "" {
		err = annotationError{err}
	}
	return ref, laid, err
}

func (s *session) readAnnotation(path string) (annotation *genes.Annotation, err error) {
	err = s.withContent(path, func(content io.Reader) error {
		annotation, err = genes.Read(s.ctx, content, displayName(path))
		return err
	})
	return annotation, err
}

// loadTapped reads the features of a file as its sequences go by, so that it may be a pipe.
func (s *session) loadTapped(path string, load func(path string) (genome, error)) (genome, *genes.Annotation, error) {
	features, tap := io.Pipe()
	var annotation *genes.Annotation
	var reading errgroup.Group
	reading.Go(func() (err error) {
		annotation, err = genes.Read(s.ctx, features, displayName(path))
		_, _ = io.Copy(io.Discard, features) // The tap is closed without an error.
		if err == nil || errors.Is(err, genes.ErrNoAnnotation) {
			return nil
		}
		return annotationError{err}
	})
	s.tap = tap
	ref, err := load(path)
	s.tap = nil
	err = cmp.Or(err, tap.Close(), reading.Wait())
	return ref, annotation, err
}
