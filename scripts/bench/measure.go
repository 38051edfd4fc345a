package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// ownTimeFile is where a command may leave the seconds that it is to be charged.
const ownTimeFile = "own-time"

// usage is the median time and CPU time of an entrant's runs, and its highest peak.
type usage struct{ seconds, cpuSeconds, megabytes float64 }

// A result is a job and its yardstick, with what each used.
type result struct {
	table          string
	job, yardstick entrant
	own, other     usage
}

func measure(args []string) error {
	flags := flag.NewFlagSet("benchmark", flag.ExitOnError)
	dir := flags.String("dir", ".", "the folder with the genomes")
	only := flags.String("only", "", "run the jobs whose table or label matches this `regexp`")
	runs := flags.Int("runs", 3, "runs of each command")
	big := flags.Bool("big", false, "add the human-sized genome")
	chart := flags.String("chart", "", "draw the ratios against peers into this SVG `file`")
	parseErr := flags.Parse(args)
	chosen, onlyErr := regexp.Compile(*only)
	chartPath, pathErr := filepath.Abs(*chart)
	if err := errors.Join(parseErr, onlyErr, pathErr, os.Chdir(*dir)); err != nil {
		return err
	}
	if err := makeInputs(*big); err != nil {
		return err
	}
	if _, err := shell("test -e chrX.index || sufseq index chrX.fa -o chrX.index"); err != nil {
		return err
	}
	contests := slices.Concat(genomeContests(), collectionContests(), outbreakContests(), kmerContests(), peerContests(), repeatContests(),
		satelliteContests(), ownContests())
	if *big {
		contests = append(contests, bigContests()...)
	}
	var results []result
	var failures []error
	for _, c := range contests {
		c.jobs = slices.DeleteFunc(c.jobs, func(job entrant) bool { return !chosen.MatchString(c.table + " " + job.label) })
		if len(c.jobs) > 0 {
			held, err := c.hold(max(*runs, 1))
			results, failures = append(results, held...), append(failures, err)
		}
	}
	fmt.Print(tables(results))
	for _, section := range []struct {
		title string
		spell func() (string, error)
	}{{"Accuracy", accuracyTables}, {"Drafts", draftTables}, {"Tandem repeats", tandemTable}, {"Idle threads", idlenessTable}} {
		if chosen.MatchString(section.title) {
			text, err := section.spell()
			fmt.Print("\n## ", section.title, "\n\n", text)
			failures = append(failures, err)
		}
	}
	fmt.Fprint(os.Stderr, misses(results))
	if *chart != "" {
		failures = append(failures, drawChart(results, chartPath))
	}
	return errors.Join(failures...)
}

// hold runs the yardstick and the jobs in turn, and fails if their answers differ.
func (c contest) hold(runs int) (results []result, err error) {
	entrants := append([]entrant{c.yardstick}, c.jobs...)
	used, wanted := make([][]usage, len(entrants)), map[string]string{}
	if _, err := shell(c.setUp); err != nil {
		return nil, err
	}
	if c.once {
		runs = 1
	}
	for round := range runs {
		for i, e := range entrants {
			var u usage
			if e.command != "" {
				u, err = timed(e.command)
			}
			if err == nil && round == 0 && i == 0 {
				err = c.noteWanted(wanted)
			} else if err == nil && round == 0 && e.answer != "" {
				err = e.check(wanted[e.wanted])
			}
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(os.Stderr, "%8.2f s %6.0f MB  %s\n", u.seconds, u.megabytes, e.label)
			used[i] = append(used[i], u)
		}
	}
	for i, job := range c.jobs {
		results = append(results, result{c.table, job, c.yardstick, typical(used[i+1]), typical(used[0])})
	}
	return results, nil
}

func (c contest) noteWanted(wanted map[string]string) (err error) {
	for _, job := range c.jobs {
		if _, known := wanted[job.wanted]; !known && err == nil {
			wanted[job.wanted], err = shell(job.wanted)
		}
	}
	return err
}

func (e entrant) check(want string) error {
	got, err := shell(e.answer)
	if err == nil && (got != want || got == "") {
		err = fmt.Errorf("%s: the answers differ: ours has %d bytes, %.80q, and the other %d, %.80q", e.label, len(got), got, len(want), want)
	}
	return err
}

func shell(command string) (string, error) {
	var stderr strings.Builder
	cmd := exec.Command("bash", "-o", "pipefail", "-c", command)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w: %.500s", command, err, stderr.String())
	}
	return strings.TrimSpace(string(stdout)), err
}

// timed leaves the peak to GNU time: a child of this process would inherit this one's.
func timed(command string) (u usage, err error) {
	if _, err := shell("rm -f " + ownTimeFile + "; sync"); err != nil {
		return u, err
	}
	start := time.Now()
	_, err = shell(`env time -o usage -f '%U %S %M' sh -c '` + command + `' >out`)
	u.seconds = time.Since(start).Seconds()
	var user, system, kibibytes float64
	line, readErr := os.ReadFile("usage")
	_, scanErr := fmt.Sscan(string(line), &user, &system, &kibibytes)
	u.cpuSeconds, u.megabytes = user+system, kibibytes*1024/1e6
	if own, ownErr := os.ReadFile(ownTimeFile); ownErr == nil {
		_, scanErr = fmt.Sscan(string(own), &u.seconds)
	}
	return u, cmp.Or(err, readErr, scanErr)
}

func typical(runs []usage) usage {
	slices.SortFunc(runs, func(a, b usage) int { return cmp.Compare(a.seconds, b.seconds) })
	median := runs[len(runs)/2]
	for _, run := range runs {
		median.megabytes = max(median.megabytes, run.megabytes)
	}
	return median
}
