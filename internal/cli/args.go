package cli

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// normalize rewrites a command line into the one form that urfave/cli reads as
// users mean it: the command, its flags as --name=value, then "--" and the files.
// The library would take a flag after a file for a file, and refuse -k21.
func normalize(app *cli.App, args []string) (normal []string, name string, err error) {
	if len(args) == 0 {
		return nil, "", usagef("no command given")
	}
	switch args[0] {
	case "help", "--help", "-h":
		if len(args) == 1 {
			return []string{"--help"}, "", nil
		}
		args = []string{args[1], "--help"}
	case "version", "--version", "-v", "-V":
		return []string{"--version"}, "", nil
	}
	command := app.Command(args[0])
	if command == nil {
		return nil, "", unknownCommand(app, args[0])
	}
	normal, name = []string{command.Name}, command.Name
	var files []string
	for rest := args[1:]; len(rest) > 0; {
		arg := rest[0]
		rest = rest[1:]
		switch {
		case arg == "--":
			files, rest = append(files, rest...), nil
		case arg == "--help" || arg == "-h":
			return []string{name, "--help"}, name, nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			files = append(files, arg)
		default:
			var flag string
			if flag, rest, err = normalizeFlag(command, arg, rest); err != nil {
				return nil, name, err
			}
			normal = append(normal, flag)
		}
	}
	return slices.Concat(normal, []string{"--"}, files), name, nil
}

func unknownCommand(app *cli.App, word string) error {
	if strings.HasPrefix(word, "-") {
		return usagef("%s comes before the command; options follow it", word)
	}
	var names []string
	for _, c := range app.Commands {
		names = append(names, c.Name)
	}
	return usagef("unknown command %q%s", word, suggestion(word, names))
}

func unknownFlag(command *cli.Command, arg, name string) error {
	var names []string
	for _, flag := range flagsOf(command) {
		names = append(names, flag.names...)
	}
	return usagef("%s has no option %s%s", command.Name, arg, suggestion(name, append(names, "--help")))
}

// normalizeFlag returns arg as --name=value, and what is left of rest.
func normalizeFlag(command *cli.Command, arg string, rest []string) (normal string, left []string, err error) {
	name, value, hasValue := strings.Cut(strings.TrimPrefix(arg[1:], "-"), "=")
	flag := findFlag(command, name)
	if flag == nil && arg[1] != '-' {
		if short := findFlag(command, arg[1:2]); short != nil && short.TakesValue() {
			flag, value, hasValue = short, arg[2:], true
		}
	}
	switch {
	case flag == nil:
		return "", nil, unknownFlag(command, arg, name)
	case !flag.TakesValue() && !hasValue:
		value = "true"
	case !hasValue && len(rest) == 0:
		return "", nil, usagef("%s needs a value", arg)
	case !hasValue:
		value, rest = rest[0], rest[1:]
	}
	// Checking here gives a message that names the flag as it was typed.
	if checked, ok := flag.(*cli.GenericFlag); ok {
		if err := checked.Value.Set(value); err != nil {
			return "", nil, usagef("%s %q: %w", dashed(flag.Names()[0]), value, err)
		}
	}
	return "--" + flag.Names()[0] + "=" + value, rest, nil
}

func findFlag(command *cli.Command, name string) cli.DocGenerationFlag {
	for _, flag := range command.Flags {
		if described, ok := flag.(cli.DocGenerationFlag); ok && slices.Contains(flag.Names(), name) {
			return described
		}
	}
	return nil
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}
