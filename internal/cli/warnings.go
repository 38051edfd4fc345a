package cli

import (
	"fmt"
	"maps"
	"slices"
	"sync"
)

// mostOfAKind is the number of like warnings that are printed. The rest are counted.
const mostOfAKind = 10

// warningCounts has the number of warnings of each kind. Several workers may add to it at once.
type warningCounts struct {
	lock   sync.Mutex
	byKind map[string]int
}

func (s *session) warn(message string) { s.warnOfMany(s.warningKind, message) }

// warnOfMany is warn for what may befall each of thousands of genomes. kind goes on from "12 more".
func (s *session) warnOfMany(kind, message string) {
	if s.quiet {
		return
	}
	s.warnings.lock.Lock()
	defer s.warnings.lock.Unlock()
	s.warnings.byKind[kind]++
	if kind == "" || s.warnings.byKind[kind] <= mostOfAKind {
		s.bars.interrupt(func() { say(s.stderr, "warning: %s", message) })
	}
}

// sumUpWarnings tells of those that were only counted.
func (s *session) sumUpWarnings() {
	for _, kind := range slices.Sorted(maps.Keys(s.warnings.byKind)) {
		if more := s.warnings.byKind[kind] - mostOfAKind; kind != "" && more > 0 {
			s.warnOfMany("", fmt.Sprintf("%d more %s", more, kind))
		}
	}
}
