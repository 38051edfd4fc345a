package cli

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

// A task is a heading of the help, with its commands.
type task struct {
	title    string
	commands []*cli.Command
}

// tasks lists every command.
func tasks(s *session) []task {
	built := func(commands ...command) (all []*cli.Command) {
		for _, c := range commands {
			all = append(all, c.build(s))
		}
		return all
	}
	return []task{
		{"Start here", built(reportCommand(s))},
		{"Compare genomes", built(diffCommand(s), alignCommand(s), matchesCommand(), lcsCommand())},
		{"Find clusters and trees in collections", built(distancesCommand(s))},
		{"Size a genome, or check an assembly, from reads", built(profileCommand(), qvCommand(), kmersCommand())},
		{"Describe a genome and its repeats", built(statsCommand(), repeatsCommand(), tandemsCommand(), uniqueCommand(), rotateCommand())},
		{"Search a genome, or its suffix array", built(locateCommand(), ampliconsCommand(), indexCommand(), lceCommand(), dumpCommand())},
		{"Set up the shell", []*cli.Command{completionCommand(), manualCommand()}},
	}
}

// helpTemplate is the library's, with the commands in our order. Its own categories are sorted by name.
func helpTemplate(tasks []task) string {
	var page strings.Builder
	page.WriteString("{{.Name}} - {{.Usage}}\n\nUsage: {{.UsageText}}\n")
	for _, t := range tasks {
		fmt.Fprintf(&page, "\n%s:\n", t.title)
		for _, c := range t.commands {
			fmt.Fprintf(&page, "  %-11s %s\n", c.Name, c.Usage)
		}
	}
	page.WriteString("\n{{.Description}}\n\n\"sufseq COMMAND --help\" has a command's options, and \"sufseq --version\" the version.\n")
	return page.String()
}
