package listfile

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/internal/job/lazy"
)

// PrimerPair is two primers, each written from 5' to 3'.
type PrimerPair struct{ Name, Forward, Reverse string }

// An origin is where a list has a pattern.
type origin struct {
	line int
	// name is the row's own, and title that of the column.
	name, title string
	// stated is what a column of directions says of the row.
	stated string
}

type direction int

const (
	undirected direction = iota
	forward
	reverse
	probe
)

var (
	// directionWord matches the end of names such as amp1_F, 27F, s_1_LEFT_alt2 and "gyrB reverse primer".
	directionWord = lazy.Regexp(`(?i)^(?:(.*?)[ _.(-]+|(.*\d)|)(?:(forward|fwd?|for|left|sense|f)|(reverse|rev?|rv|right|antisense|r)|(probe|p))` +
		`(?:[ _.-]?(?:primer|seq|sequence|alt)?[ _.-]?\d*)?\)?(?: ?\(.*\))?$`)
	// gluedDirection matches names such as gyrBF and rpoBfwd.
	gluedDirection = lazy.Regexp(`^(.+?)()(?:(F|[Ff]wd)|(R|[Rr]ev)|(Probe))\d?$`)
)

// directionOf returns which primer a name or a title speaks of, and the name without that.
func directionOf(name string) (_ direction, stem string) {
	found := directionWord().FindStringSubmatch(name)
	if found == nil {
		found = gluedDirection().FindStringSubmatch(name)
	}
	if found == nil {
		return undirected, name
	}
	return forward + direction(slices.IndexFunc(found[3:], func(word string) bool { return word != "" })), found[1] + found[2]
}

var directionTitle = lazy.Regexp(`(?i)^(primer[ _])?(direction|orientation|strand|type)$`)

type primer struct {
	origin
	letters, stem string
	direction     direction
}

// PrimerPairs reads the list as AddPatterns does, and pairs its primers: two in a row, or else a forward
// and a reverse one whose names have one stem, or else those on consecutive rows. Probes are left out.
func (l *List) PrimerPairs(ctx context.Context) (pairs []PrimerPair, err error) {
	patterns := Patterns{origins: []origin{}}
	if err := l.AddPatterns(ctx, &patterns); err != nil {
		return nil, err
	}
	primers := withoutProbes(primersIn(patterns))
	var single []primer
	for len(primers) > 0 {
		n := 1
		for n < len(primers) && primers[n].line == primers[0].line {
			n++
		}
		row := primers[:n]
		if directed := slices.DeleteFunc(slices.Clone(row), func(p primer) bool { return p.direction == undirected }); len(directed) == 2 {
			row = directed // The others are the product, a motif or the like.
		}
		switch len(row) {
		case 1:
			single = append(single, row[0])
		case 2:
			pairs = append(pairs, pairOf(row[0], row[1]))
		default:
			return nil, l.Errorf(row[0].line, `the line has %d sequences; a header must call one "forward" and one "reverse"`, n)
		}
		primers = primers[n:]
	}
	byName, err := l.pairByName(single)
	return append(pairs, byName...), err
}

// primersIn takes each primer's direction from the title of its column or, if it has a row to itself,
// from a column of directions or from its name.
func primersIn(patterns Patterns) (primers []primer) {
	inRow, signs := map[int]int{}, strings.NewReplacer("+", "F", "-", "R")
	for _, o := range patterns.origins {
		inRow[o.line]++
	}
	for i, o := range patterns.origins {
		p := primer{origin: o, letters: patterns.Letters[i], stem: o.name}
		if inRow[o.line] == 1 {
			p.direction, p.stem = directionOf(o.name)
			stated, _ := directionOf(signs.Replace(o.stated))
			p.direction = cmp.Or(stated, p.direction)
		}
		if byTitle, _ := directionOf(o.title); byTitle != undirected {
			p.direction = byTitle
		}
		primers = append(primers, p)
	}
	return primers
}

// withoutProbes leaves out each probe that has a forward primer. Without one, "P1" is just a name.
func withoutProbes(primers []primer) (kept []primer) {
	hasForward := map[string]bool{}
	for _, p := range primers {
		if p.direction == forward {
			hasForward[strings.ToLower(p.stem)] = true
		}
	}
	for _, p := range primers {
		if p.direction == probe && hasForward[strings.ToLower(p.stem)] {
			continue
		}
		if p.direction == probe {
			p.direction = undirected
		}
		kept = append(kept, p)
	}
	return kept
}

func pairOf(a, b primer) PrimerPair {
	if a.direction == reverse && b.direction != reverse {
		a, b = b, a
	}
	name := cmp.Or(a.name, a.letters) + "+" + cmp.Or(b.name, b.letters)
	switch {
	case a.name == b.name && a.name != "":
		name = a.name
	case strings.EqualFold(a.stem, b.stem) && a.stem != "":
		name = a.stem
	}
	return PrimerPair{Name: name, Forward: a.letters, Reverse: b.letters}
}

func (l *List) pairByName(primers []primer) (pairs []PrimerPair, err error) {
	byStem := map[string][]primer{}
	for _, p := range primers {
		byStem[strings.ToLower(p.stem)] = append(byStem[strings.ToLower(p.stem)], p)
	}
	partnersOf := func(p primer) []primer {
		return slices.DeleteFunc(slices.Clone(byStem[strings.ToLower(p.stem)]), func(other primer) bool {
			return p.direction == undirected || other.direction != forward+reverse-p.direction
		})
	}
	for i := 0; i < len(primers); i++ {
		p := primers[i]
		if partners := partnersOf(p); len(partners) > 0 {
			for _, partner := range partners {
				pair := pairOf(p, partner)
				if len(partners) > 1 || len(partnersOf(partner)) > 1 {
					pair.Name = p.name + "+" + partner.name
				}
				if p.direction == forward {
					pairs = append(pairs, pair)
				}
			}
			continue
		}
		i++
		if i == len(primers) || len(partnersOf(primers[i])) > 0 || !goTogether(p, primers[i], len(primers)) {
			return nil, l.Errorf(p.line, `primer %q has no partner; put both of a pair on one line, or end their names in _F and _R`, cmp.Or(p.name, p.letters))
		}
		pairs = append(pairs, pairOf(p, primers[i]))
	}
	return pairs, nil
}

// goTogether reports whether two consecutive primers, of so many, are plainly a pair, as 27F and 1492R are.
func goTogether(a, b primer, primers int) bool {
	if a.direction == b.direction && a.direction != undirected {
		return false
	}
	return primers == 2 || a.name == b.name && a.name != "" || a.direction == forward && b.direction == reverse
}
