package listfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sufseq/sufseq/internal/dna/iupac"
	"github.com/sufseq/sufseq/internal/job/lazy"
)

// A table is how the rows of a list of patterns are read.
type table struct {
	header
	titles []string
	// columns has the role of each column, by its title or else by its first cell that has one.
	columns []role
	// directions is the column that tells forward primers from reverse ones, if titles has it.
	directions int
}

// findTable takes for the header the first line with a title of sequences and no sequence.
func (l *List) findTable() (t table) {
	for number, line := range l.rawLines() {
		if number > titleLines {
			break
		}
		if delimiter := delimiterOf(line); t.line == 0 && isHeader(split(strings.TrimPrefix(line, "#"), delimiter), line[0] == '#') {
			t.header, t.titles = header{line: number, delimiter: delimiter}, split(strings.TrimPrefix(line, "#"), delimiter)
		}
	}
	t.directions = slices.IndexFunc(t.titles, directionTitle().MatchString)
	for _, title := range t.titles {
		t.columns = append(t.columns, roleOfTitle(title))
	}
	for number, line := range l.rawLines() {
		if number > t.line && strings.ContainsAny(line, delimiters) && !t.isComment(line) || t.line > 0 && number > t.line {
			t.learn(t.cells(line))
		}
		const enough = 1000
		if number > enough {
			break
		}
	}
	return t
}

// isHeader must not take a row such as "probe ACGT" for one, or its pattern would be lost.
func isHeader(cells []string, isComment bool) bool {
	if len(cells) == 1 {
		return onlyTitle().MatchString(cells[0])
	}
	hasTitle, hasPattern := false, false
	for _, cell := range cells {
		// A comment may well speak of sequences, but in more words.
		const mostWords = 3
		own, kind := roleOf(cell), roleOfTitle(cell)
		if own == sequenceRole {
			return false
		}
		if own == nameRole && (!isComment || len(strings.Fields(cell)) <= mostWords) {
			hasTitle = hasTitle || kind == sequenceRole || kind == unsure
		}
		if iupac.CheckPattern(cell) == nil && kind == otherRole && !titleOfCodes().MatchString(cell) {
			hasPattern = true
		}
	}
	return hasTitle && (!hasPattern || len(cells) > 2 && slices.ContainsFunc(cells, onlyTitle().MatchString))
}

// titleOfCodes matches the usual titles that are all nucleotide codes.
var titleOfCodes = lazy.Regexp(`^(?:Tm|Ta|[Ss]trand|[Ss]tart)$`)

// onlyTitle matches the title of a list that has one column.
var onlyTitle = lazy.Regexp(`(?i)^((primer|probe|oligo)[ _])?(pattern|seq|sequence|motif|k-?mer)s?( ?\(.*\))?$`)

// delimiterOf returns the likeliest delimiter that a line has.
func delimiterOf(line string) rune {
	for _, delimiter := range delimiters {
		if strings.ContainsRune(trim(line), delimiter) {
			return delimiter
		}
	}
	return '\t'
}

func (t *table) isComment(line string) bool {
	line = trim(line)
	return line[0] == '#' || isFiller(line) || line[0] == ';' && t.delimiter != ';'
}

func (t *table) cells(line string) []string {
	if t.line > 0 {
		return split(line, t.delimiter)
	}
	// A name may hold "|", which separates cells only under a header.
	if delimiter := delimiterOf(line); delimiter != '|' {
		return cells(line, delimiter)
	}
	return cells(line, '\t')
}

func (t *table) learn(cells []string) {
	for i, cell := range cells {
		if i == len(t.columns) {
			t.columns = append(t.columns, unsure)
		}
		if own := roleOf(cell); t.columns[i] == unsure && own != otherRole {
			t.columns[i] = own
		}
	}
}

// rolesOf returns the role of each cell of a row.
func (t *table) rolesOf(cells []string) ([]role, error) {
	roles := make([]role, len(cells))
	for i, cell := range cells {
		own, column := roleOf(cell), unsure
		if i < len(t.columns) {
			column = t.columns[i]
		}
		switch {
		case own == otherRole:
			roles[i] = otherRole
		case t.line > 0 && column != otherRole && column != unsure:
			roles[i] = column
		case t.line > 0 && column == otherRole && own != sequenceRole:
			roles[i] = otherRole
		case own == nameRole && column == sequenceRole && i > 0:
			roles[i] = sequenceRole // It is reported, and not passed over.
		case own != unsure:
			roles[i] = own
		case column != unsure:
			roles[i] = column
		case t.line > 0 || i == len(cells)-1 && i < 2:
			roles[i] = sequenceRole
		default:
			return nil, fmt.Errorf(`%q could be a name or a sequence; add a header line that calls each column "name" or "sequence"`, cell)
		}
	}
	if !slices.Contains(roles, sequenceRole) && t.line == 0 && len(cells) > 0 && len(cells) <= 2 {
		roles[len(roles)-1] = sequenceRole
	}
	if !slices.Contains(roles, sequenceRole) {
		return nil, errors.New(`the line holds no sequence; with more than two columns, a header should call one "sequence"`)
	}
	return roles, nil
}

// addRow adds every sequence of a row. Each takes the nearest name to its left, or else the first.
// Those that share one are told apart by their columns.
func (t *table) addRow(to *Patterns, line int, cells []string) error {
	if isSchemeRow(cells) {
		const nameColumn, sequenceColumn = 3, 6
		if len(cells) <= sequenceColumn {
			return errors.New("this BED line has no sequence in column 7, as a primer scheme would")
		}
		return to.addCell(cells[nameColumn], cells[sequenceColumn], origin{line: line})
	}
	roles, err := t.rolesOf(cells)
	if err != nil {
		return err
	}
	var sequences, names []int
	for i, r := range roles {
		if r == sequenceRole {
			sequences, names = append(sequences, i), append(names, t.nameColumn(roles, i))
		}
	}
	for k, column := range sequences {
		name := ""
		if names[k] >= 0 {
			name = cells[names[k]]
		}
		o := origin{line: line, name: name}
		if len(t.titles) > 0 && t.directions >= 0 && t.directions < len(cells) {
			o.stated = cells[t.directions]
		}
		if column < len(t.titles) {
			o.title = t.titles[column]
		}
		if name != "" && (slices.Contains(names[:k], names[k]) || slices.Contains(names[k+1:], names[k])) {
			name += "_" + t.suffix(column, k)
		}
		if err := to.addCell(name, cells[column], o); err != nil {
			return err
		}
	}
	return nil
}

// nameColumn returns the column that names the sequence in another, or -1. Of several between it
// and the sequence before, that is the one titled as a name, or else the first.
func (t *table) nameColumn(roles []role, sequence int) int {
	best := -1
	for i := sequence - 1; i >= 0 && (best < 0 || roles[i] != sequenceRole); i-- {
		if roles[i] == nameRole && (best < 0 || !t.isTitledName(best) || t.isTitledName(i)) {
			best = i
		}
	}
	for i := sequence + 1; i < len(roles); i++ {
		if roles[i] == nameRole && (best < 0 || !t.isTitledName(best) && t.isTitledName(i) && !slices.Contains(roles[i:], sequenceRole)) {
			best = i
		}
	}
	return best
}

func (t *table) isTitledName(column int) bool {
	return column < len(t.titles) && nameTitle().MatchString(t.titles[column])
}

var titleWord = lazy.Regexp(`\p{L}[\p{L}\d]+|^[FR]$`)

// suffix returns what tells a row's k-th sequence from its others: the telling words of its
// column's title, or else its number.
func (t *table) suffix(column, k int) string {
	if column < len(t.titles) && !slices.Contains(slices.Concat(t.titles[:column], t.titles[column+1:]), t.titles[column]) {
		words := slices.DeleteFunc(titleWord().FindAllString(t.titles[column], -1), func(word string) bool {
			return sequenceTitle().MatchString(word) || slices.Contains([]string{"primer", "to"}, strings.ToLower(word))
		})
		if len(words) > 0 {
			return strings.Join(words, "_")
		}
	}
	return strconv.Itoa(k + 1)
}

// isSchemeRow reports whether cells are a line of BED with a strand.
func isSchemeRow(cells []string) bool {
	isNumber := func(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }
	return len(cells) >= 6 && isNumber(cells[1]) && isNumber(cells[2]) && (cells[5] == "+" || cells[5] == "-")
}
