package cli

import (
	"context"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/output/format"
)

// A command is an analysis, described once for help, manual, completion and parsing.
type command struct {
	name, summary string
	// files names the arguments, of which there are from minFiles to maxFiles.
	files              string
	minFiles, maxFiles int
	// description ends with a worked example.
	description string
	flags       []cli.Flag
	// formats are the values of --format, the default first.
	formats []format.Name
	// hasTopology adds --topology.
	hasTopology bool
	// writesItself says that -o is no file for the session to open.
	writesItself bool
	// check, if not nil, refuses flags that do not go together.
	check func(s *session, c *cli.Context) error
	// otherInputs, if not nil, returns the paths that flags name as input.
	otherInputs func() []string
	run         func(s *session, files []string) error
}

const anyNumber = math.MaxInt

var (
	tableFormats = []format.Name{format.TSV, format.JSON}
	pairFormats  = []format.Name{format.TSV, format.JSON, format.BEDPE, format.PAF}
)

func (c command) build(s *session) *cli.Command {
	var chosen format.Name
	var listPath string
	flags := c.flags
	if c.hasTopology {
		flags = append(flags, s.topologyFlag())
	}
	if c.maxFiles == anyNumber {
		flags = append(flags, pathFlag("files-from", "take further files from `LIST`, one path to a line", &listPath))
	}
	if c.formats != nil {
		flags = append(flags, choiceFlag("format", "print as `FORMAT`", &chosen, c.formats...))
	}
	return &cli.Command{
		Name: c.name, Usage: c.summary, Description: c.description,
		UsageText: "sufseq " + c.name + " [options] " + c.files,
		Flags:     append(flags, s.sharedFlags()...),
		Action: func(context *cli.Context) error {
			s.out.Format, s.isSet = chosen, context.IsSet
			if c.hasTopology && !context.IsSet("topology") {
				s.circleNote = new(sync.Once)
			}
			listed, err := s.readPaths(context.Context, listPath)
			if err != nil {
				return err
			}
			files := slices.Concat(context.Args().Slice(), listed)
			s.files = files
			inputs := append(slices.Clone(files), listPath)
			if c.otherInputs != nil {
				inputs = append(inputs, c.otherInputs()...)
			}
			inputs = slices.DeleteFunc(inputs, func(path string) bool { return path == "" })
			switch first := slices.Index(inputs, "-"); {
			case slices.Contains(files, ""):
				return usagef("a file's name is empty")
			case len(files) < c.minFiles || len(files) > c.maxFiles:
				return usagef("%s takes %s, and got %s", c.name, c.files, plural(len(files), "file"))
			case first >= 0 && slices.Contains(inputs[first+1:], "-"):
				return usagef("standard input (-) can be read only once")
			}
			if c.check != nil {
				if err := c.check(s, context); err != nil {
					return err
				}
			}
			return s.execute(context.Context, c, files, inputs)
		},
	}
}

// readPaths returns the files that a list names, or none if there is no list.
func (s *session) readPaths(ctx context.Context, listPath string) ([]string, error) {
	if listPath == "" {
		return nil, nil
	}
	s.ctx, s.windows = ctx, memory.NewMeter(ctx)
	list, err := s.readList(listPath)
	if err != nil {
		return nil, err
	}
	return list.Paths()
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
