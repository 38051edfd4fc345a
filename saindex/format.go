package saindex

// The index file, specified in docs/index-format.md, is little-endian:
//
//	header     magic, version, flags, file length, positions, suffixes,
//	           prefix length, number of sections
//	directory  a tag, flags and a length for each section
//	checksum   of header and directory
//	sections   in the directory's order, each followed by a checksum per page
//
// Checksums by the page let a query verify just what it reads.

import (
	"encoding/binary"
	"hash/crc32"
)

const (
	magic         = "\x89SUFSEQ\n"
	formatVersion = 1
	pageSize      = 4096
	// maxSections bounds the directory of any version 1 file.
	maxSections = 256

	bothStrandsFlag = 1
	maskedFlag      = 2
	// requiredFlag marks a section that a reader must not pass over.
	requiredFlag = 1
)

type header struct {
	Magic                           [8]byte
	Version, Flags                  uint32
	FileLength, Positions, Suffixes uint64
	PrefixBases, Sections           uint32
}

type directoryEntry struct {
	Tag    [4]byte
	Flags  uint32
	Length uint64
}

// headLength returns the bytes before the first section. The checksum takes eight.
func headLength(sections int) int {
	return binary.Size(header{}) + sections*binary.Size(directoryEntry{}) + 8
}

// A sectionID numbers the sections that this version knows, as it writes them.
type sectionID int

const (
	recordsSection sectionID = iota
	nameStartsSection
	namesSection
	filesSection
	runsSection
	// notesSection is not required, and the first release did not write it.
	notesSection
	// overlapsSection is not required either, and is left out if it would be empty.
	overlapsSection
	basesSection
	startsSection
	startsHighSection
	lcpSection
	tableSection
	tableHighSection
	longBeforeSection
	// longSection comes last, since its length is known last.
	longSection
	knownSections
)

var sectionTags = [knownSections]string{
	"RECS", "NOFF", "NAME", "FILE", "RUNS", "NOTE", "OVLP", "BASE", "SALO", "SAHI", "LCP1", "PTLO", "PTHI", "LCPD", "LCP4",
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func alignUp(n int) int { return (n + 7) &^ 7 }

func pagesOf(length int) int { return (length + pageSize - 1) / pageSize }

// storedLength returns the bytes that a section takes with its checksums.
func storedLength(length int) int { return alignUp(length) + alignUp(4*pagesOf(length)) }
