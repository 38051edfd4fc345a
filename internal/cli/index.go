package cli

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/sufseq/sufseq/saindex"
)

func indexCommand() command {
	var check bool
	return command{
		name: "index", summary: "save the suffix and LCP arrays, for any command to use in place of FASTA",
		files: "FILE... -o INDEX", minFiles: 1, maxFiles: anyNumber,
		description: `Writes one file of about 5.5 bytes a suffix, which may be larger than memory.
--strand forward halves it, and locate still finds both strands there.
"sufseq index --check INDEX..." reads saved indexes in full and verifies them.

Example:
  $ printf '>a\nGATTACA\n' | sufseq index - -o a.index; sufseq locate --count -p TA a.index
  #pattern	count
  TA	2`,
		flags: []cli.Flag{boolFlag("check", "verify saved indexes instead", &check)},
		check: func(s *session, c *cli.Context) error {
			if !check && (s.output == "" || s.output == "-") {
				return usagef("index needs -o with the file to write")
			}
			return exclusive(c, "check", "output")
		},
		run: func(s *session, files []string) error {
			if check {
				return checkIndexes(s, files)
			}
			if s.file == nil && !s.isDryRun {
				return usagef("an index cannot go to standard output; give -o a file")
			}
			s.keepsDescriptions = true
			g, err := s.load(files...)
			if err != nil {
				return err
			}
			return saindex.Write(s.ctx, s.file, g.Text, s.options())
		},
	}
}

func checkIndexes(s *session, paths []string) error {
	for _, path := range paths {
		err := s.withInput(path, func(in input) error {
			if in.index == nil {
				return fmt.Errorf("%s: this is not a sufseq index, or its start is truncated or corrupt", in.name)
			}
			return in.index.Verify(s.ctx, s.options())
		})
		if err != nil {
			return err
		}
		if !s.quiet {
			say(s.stderr, "%s: the index is intact", displayName(path))
		}
	}
	return nil
}
