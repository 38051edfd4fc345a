package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

// completionCommand writes scripts that hold all names themselves. The library's
// scripts ask the program, which runs the command on "--<TAB>".
func completionCommand() *cli.Command {
	shells := map[string]func(*cli.App) string{"bash": bashCompletion, "zsh": zshCompletion, "fish": fishCompletion}
	return &cli.Command{
		Name: "completion", Usage: "print the completion script for a shell",
		UsageText:   "sufseq completion bash|zsh|fish",
		Description: "Example:\n  source <(sufseq completion bash)",
		Action: func(c *cli.Context) error {
			script := shells[c.Args().First()]
			if script == nil || c.NArg() != 1 {
				return usagef("completion takes one of bash, zsh and fish")
			}
			_, err := io.WriteString(c.App.Writer, script(c.App))
			return err
		},
	}
}

// flagInfo is what completion and the manual say of a flag.
type flagInfo struct {
	names              []string
	placeholder, usage string
	choices            []string
	takesFile          bool
}

func flagsOf(c *cli.Command) (all []flagInfo) {
	for _, flag := range c.Flags {
		described, ok := flag.(cli.DocGenerationFlag)
		if !ok {
			continue
		}
		info := flagInfo{usage: strings.ReplaceAll(described.GetUsage(), "`", "")}
		for _, name := range flag.Names() {
			info.names = append(info.names, dashed(name))
		}
		if parts := strings.Split(described.GetUsage(), "`"); len(parts) == 3 {
			info.placeholder = parts[1]
		}
		switch typed := flag.(type) {
		case *cli.GenericFlag:
			if value, ok := typed.Value.(*parsed); ok {
				info.choices, info.takesFile = value.choices, typed.TakesFile
			}
			if typed.DefaultText != "" {
				info.usage += " (default: " + typed.DefaultText + ")"
			}
		case *cli.StringSliceFlag:
			info.takesFile = typed.TakesFile
		}
		all = append(all, info)
	}
	return all
}

func bashCompletion(app *cli.App) string {
	var commands, choices, options string
	for _, c := range app.Commands {
		names := "--help"
		for _, flag := range flagsOf(c) {
			names += " " + strings.Join(flag.names, " ")
			if flag.choices != nil {
				choices += fmt.Sprintf("      '%s %s') words='%s' ;;\n", c.Name, flag.names[0], strings.Join(flag.choices, " "))
			}
		}
		commands += " " + c.Name
		options += fmt.Sprintf("      %s) words='%s' ;;\n", c.Name, names)
	}
	return `_sufseq() {
  local word=${COMP_WORDS[COMP_CWORD]} words=
  if ((COMP_CWORD == 1)); then
    words='--help --version` + commands + `'
  elif [[ $word == -* ]]; then
    case ${COMP_WORDS[1]} in
` + options + `    esac
  else
    case "${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]}" in
` + choices + `    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _sufseq sufseq
`
}

func zshCompletion(app *cli.App) string {
	escape := strings.NewReplacer("'", `'\''`, ":", `\:`).Replace
	var commands, cases string
	for _, c := range app.Commands {
		commands += fmt.Sprintf("      '%s:%s'\n", c.Name, escape(c.Usage))
		cases += "    " + c.Name + ") _arguments '*:file:_files'"
		for _, flag := range flagsOf(c) {
			value := ""
			switch {
			case flag.choices != nil:
				value = ":" + flag.placeholder + ":(" + strings.Join(flag.choices, " ") + ")"
			case flag.takesFile:
				value = ":" + flag.placeholder + ":_files"
			case flag.placeholder != "":
				value = ":" + flag.placeholder + ": "
			}
			for _, name := range flag.names {
				cases += fmt.Sprintf(" \\\n      '*%s[%s]%s'", name, escape(flag.usage), value)
			}
		}
		cases += " ;;\n"
	}
	return `#compdef sufseq
_sufseq() {
  if ((CURRENT == 2)); then
    local -a subcommands=(
` + commands + `    )
    _describe command subcommands
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
` + cases + `  esac
}
if [[ $funcstack[1] == _sufseq ]]; then _sufseq "$@"; else compdef _sufseq sufseq; fi
`
}

func fishCompletion(app *cli.App) string {
	escape := strings.NewReplacer("'", `\'`).Replace
	var script string
	for _, c := range app.Commands {
		script += fmt.Sprintf("complete -c sufseq -n __fish_use_subcommand -f -a %s -d '%s'\n", c.Name, escape(c.Usage))
		for _, flag := range flagsOf(c) {
			script += fmt.Sprintf("complete -c sufseq -n '__fish_seen_subcommand_from %s'", c.Name)
			for _, name := range flag.names {
				if long, ok := strings.CutPrefix(name, "--"); ok {
					script += " -l " + long
				} else {
					script += " -s " + name[1:]
				}
			}
			if flag.takesFile {
				script += " -r"
			} else if flag.placeholder != "" {
				script += " -x -a '" + strings.Join(flag.choices, " ") + "'"
			}
			script += " -d '" + escape(flag.usage) + "'\n"
		}
	}
	return script
}
