package fasta

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strconv"
)

// gffFile reads the FASTA at the end of GFF3. The features above it may be of any number, and
// a line may have 16 MiB.
type gffFile struct {
	fastaFile
	// landmarks has what the features say of each sequence, until that is read.
	landmarks map[string]*landmark
}

type landmark struct {
	// first and last are the bounds of its "##sequence-region", counted from 1, or both 0.
	first, last int
	// furthest is the last base that a feature names.
	furthest   int
	isCircular bool
}

// leastLength returns the fewest bases that the record has, if it is whole. Features may reach
// out of a region that was cut from a longer sequence, so they count only if none is stated.
func (l *landmark) leastLength() int {
	switch {
	case l.last > 0:
		return l.last - l.first + 1
	case l.isCircular:
		// A feature may run on across the origin of a circle, though never twice.
		return l.furthest - l.furthest/2
	}
	return l.furthest
}

// isPart reports whether a record of this length is a region that lacks the landmark's start.
func (l *landmark) isPart(length int) bool { return l.first > 1 && length < l.last }

func newGFF(r *Reader) format { return &gffFile{fastaFile: fastaFile{Reader: r}} }

func (f *gffFile) next() error {
	if f.landmarks == nil {
		if err := f.readFeatures(); err != nil {
			return err
		}
	}
	var ended landmark
	if f.records > 0 {
		ended = *f.landmarkOf([]byte(f.Name()))
		delete(f.landmarks, f.Name())
	}
	if ended.isCircular && !ended.isPart(f.length) {
		f.mark(f.records-1, Circular)
	}
	err := f.fastaFile.next()
	switch {
	case !errors.Is(err, io.EOF):
	case f.length < ended.leastLength():
		return f.fault("truncated GFF3 file: record %q has %d bases, and its annotation needs %d", f.Name(), f.length, ended.leastLength())
	case len(f.landmarks) > 0:
		f.warn(0, fmt.Sprintf("%d annotated sequences are missing under ##FASTA; is the file truncated?", len(f.landmarks)))
	}
	return err
}

func (f *gffFile) landmarkOf(name []byte) *landmark {
	if f.landmarks[string(name)] == nil {
		f.landmarks[string(name)] = new(landmark)
	}
	return f.landmarks[string(name)]
}

// readFeatures stops at the first header, which starts the FASTA even without "##FASTA".
func (f *gffFile) readFeatures() error {
	f.landmarks = map[string]*landmark{}
	for {
		first, err := f.skipToContent()
		if errors.Is(err, io.EOF) {
			return f.fileFault(`this GFF file holds no sequence: it has none under "##FASTA", or is truncated; give the FASTA that it annotates`)
		}
		if err != nil || first == '>' {
			return err
		}
		line, err := f.readLine(maxHeader)
		if err != nil {
			return err
		}
		if line[0] == '#' {
			f.noteRegion(bytes.Fields(line))
		} else {
			f.noteFeature(bytes.Split(line, []byte("\t")))
		}
	}
}

// noteRegion reads "##sequence-region name first last", and passes over any other comment.
func (f *gffFile) noteRegion(words [][]byte) {
	if len(words) != 4 || string(words[0]) != "##sequence-region" {
		return
	}
	first, firstErr := strconv.Atoi(string(words[2]))
	last, lastErr := strconv.Atoi(string(words[3]))
	if firstErr != nil || lastErr != nil {
		return
	}
	l := f.landmarkOf(unescaped(words[1]))
	l.first, l.last = max(first, 1), last // Some programs count the first from 0.
}

func (f *gffFile) noteFeature(cells [][]byte) {
	const columns, endColumn, attributesColumn = 9, 4, 8
	if len(cells) != columns {
		return
	}
	end, err := strconv.Atoi(string(cells[endColumn]))
	if err != nil {
		return
	}
	l := f.landmarkOf(unescaped(cells[0]))
	l.furthest = max(l.furthest, end)
	l.isCircular = l.isCircular || bytes.Contains(bytes.ToLower(cells[attributesColumn]), []byte("is_circular=true"))
}

func unescaped(name []byte) []byte {
	if plain, err := url.PathUnescape(string(name)); err == nil {
		return []byte(plain)
	}
	return name
}
