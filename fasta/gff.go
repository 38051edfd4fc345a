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
	// length is the furthest base that anything names.
	length     int
	isCircular bool
}

func newGFF(r *Reader) format { return &gffFile{fastaFile: fastaFile{Reader: r}} }

func (f *gffFile) next() error {
	if f.landmarks == nil {
		if err := f.readFeatures(); err != nil {
			return err
		}
	}
	var last landmark
	if f.records > 0 {
		last = *f.landmarkOf([]byte(f.Name()))
		delete(f.landmarks, f.Name())
	}
	err := f.fastaFile.next()
	switch {
	case err == nil && f.landmarkOf([]byte(f.Name())).isCircular:
		f.mark(f.records-1, Circular)
	case !errors.Is(err, io.EOF):
	// A feature may run on across the origin of a circle, though never twice.
	case f.length < last.length && (!last.isCircular || 2*f.length < last.length):
		return f.fault("truncated GFF3 file: record %q has %d bases, and its annotation names base %d", f.Name(), f.length, last.length)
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
		f.noteFeature(line)
	}
}

func (f *gffFile) noteFeature(line []byte) {
	var name, end, attributes []byte
	if line[0] == '#' {
		if words := bytes.Fields(line); len(words) == 4 && string(words[0]) == "##sequence-region" {
			name, end = words[1], words[3]
		}
	} else if cells := bytes.Split(line, []byte("\t")); len(cells) == 9 {
		name, end, attributes = cells[0], cells[4], cells[8]
	}
	length, err := strconv.Atoi(string(end))
	if err != nil {
		return
	}
	if plain, err := url.PathUnescape(string(name)); err == nil {
		name = []byte(plain)
	}
	l := f.landmarkOf(name)
	l.length = max(l.length, length)
	l.isCircular = l.isCircular || bytes.Contains(bytes.ToLower(attributes), []byte("is_circular=true"))
}
