package cli

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
)

// parsed is the value of a flag that has a syntax.
type parsed struct {
	set  func(string) error
	text string
	// choices, if any, are offered by shell completion.
	choices []string
}

func (p *parsed) Set(text string) error {
	p.text = text
	return p.set(text)
}

func (p *parsed) String() string { return p.text }

// parsedFlag returns a flag. names is its long name and any short one, with a space
// between.
func parsedFlag(names, usage string, set func(string) error) *cli.GenericFlag {
	all := strings.Fields(names)
	return &cli.GenericFlag{Name: all[0], Aliases: all[1:], Usage: usage, Value: &parsed{set: set}}
}

func boolFlag(names, usage string, to *bool) cli.Flag {
	all := strings.Fields(names)
	return &cli.BoolFlag{Name: all[0], Aliases: all[1:], Usage: usage, Destination: to, DisableDefaultText: true}
}

func pathFlag(names, usage string, to *string) cli.Flag {
	flag := parsedFlag(names, usage, func(text string) error {
		*to = text
		if text == "" {
			return errors.New("the path is empty")
		}
		return nil
	})
	flag.TakesFile = true
	return flag
}

// maxNumber is above any length or count, and far from overflow.
const maxNumber = 1 << 48

// parseNumber reads decimal digits only; the library would read 021 as octal.
func parseNumber(text string, least, most int) (int, error) {
	n, err := strconv.Atoi(text)
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange):
		return 0, errors.New("it must be a whole number")
	case n < least:
		return 0, fmt.Errorf("it must be at least %d", least)
	case n > most:
		return 0, fmt.Errorf("it must be at most %d", most)
	}
	return n, nil
}

func numberFlag(names, usage string, to *int, least, most int) cli.Flag {
	return withDefault(parsedFlag(names, usage, func(text string) (err error) {
		*to, err = parseNumber(text, least, most)
		return err
	}), strings.TrimPrefix(strconv.Itoa(*to), "0"))
}

func withDefault(flag *cli.GenericFlag, text string) *cli.GenericFlag {
	flag.DefaultText = text
	return flag
}

// choiceFlag returns a flag whose default is the first of choices.
func choiceFlag[Choice ~string](name, usage string, to *Choice, choices ...Choice) *cli.GenericFlag {
	*to = choices[0]
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	list := strings.Join(names, ", ")
	flag := parsedFlag(name, usage+": "+list, nil)
	flag.Value = &parsed{choices: names, set: func(text string) error {
		*to = Choice(strings.ToLower(text))
		if !slices.Contains(choices, *to) {
			return errors.New("it must be one of " + list)
		}
		return nil
	}}
	return withDefault(flag, names[0])
}

// A shard is part index, from 1, of so many. The zero shard is the whole.
type shard struct{ index, of int }

func (s *shard) set(text string) (err error) {
	const maxShards = 1 << 20
	index, of, _ := strings.Cut(text, "/")
	s.of, err = parseNumber(of, 1, maxShards)
	if err == nil {
		s.index, err = parseNumber(index, 1, s.of)
	}
	if err != nil {
		return errors.New("it must be I/N with I from 1 to N, such as 2/8")
	}
	return nil
}

func sequenceFlag(to *bool) cli.Flag {
	return boolFlag("sequence", "add a column with the bases of the first interval", to)
}

// parseSize reads a number of bytes with a unit of K, M, G or T, in powers of 1024.
func parseSize(text string) (int64, error) {
	parts := regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?$`).FindStringSubmatch(strings.ToUpper(text))
	if parts == nil {
		return 0, errors.New("it must be a size such as 500M or 8G")
	}
	size, err := strconv.ParseFloat(parts[1], 64)
	if parts[2] != "" {
		size = math.Ldexp(size, 10*(1+strings.Index("KMGT", parts[2])))
	}
	if err != nil || size < 1 || size > 1<<60 {
		return 0, errors.New("it must be from 1 byte to 1048576T")
	}
	return int64(size), nil
}

// exclusive refuses a command line that sets more than one of the named flags.
func exclusive(c *cli.Context, names ...string) error {
	set := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !c.IsSet(name) })
	if len(set) > 1 {
		return usagef("%s and %s do not go together", dashed(set[0]), dashed(set[1]))
	}
	return nil
}

// onlyTables refuses a format of pairs for output that is another table.
func (s *session) onlyTables(what string) error {
	if !s.out.Format.IsTable() {
		return usagef("--format %s does not go with %s", s.out.Format, what)
	}
	return nil
}
