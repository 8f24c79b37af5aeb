package main

import (
	"bytes"
	"fmt"
	"strings"
)

var shells = []string{"bash", "zsh", "fish"}

func completionCommand() command {
	return command{
		name: "completion", args: strings.Join(shells, "|"),
		summary: "Print a script that completes commands and flags",
		details: "Load it from your shell's start-up file.",
		examples: `  source <(t4fax completion bash)            # in ~/.bashrc
  source <(t4fax completion zsh)             # in ~/.zshrc, after compinit
  t4fax completion fish | source             # in ~/.config/fish/config.fish`,
		run: func(c *console, _ *settings, args []string) error {
			var script bytes.Buffer
			switch strings.Join(args, " ") {
			case "bash":
				writeBash(&script)
			case "zsh":
				writeZsh(&script)
			case "fish":
				writeFish(&script)
			default:
				return usagef("name one shell: %s", strings.Join(shells, ", "))
			}
			return c.print(script.Bytes())
		},
	}
}

func commandNames() string {
	names := []string{"help"}
	for _, cmd := range commands() {
		names = append(names, cmd.name)
	}
	return strings.Join(names, " ")
}

// writeCases writes the body of a case statement, for bash and zsh, that sets
// $offer from "COMMAND:PREVIOUS WORD:CURRENT WORD". Files are the default.
func writeCases(w *bytes.Buffer) {
	fmt.Fprintf(w, "    :*|help:*) offer='%s' ;;\n    completion:*) offer='%s' ;;\n", commandNames(), strings.Join(shells, " "))
	for _, cmd := range commands() {
		flags := []string{"--help"}
		for _, o := range cmd.options {
			if flags = append(flags, "--"+o.name); o.choices != nil {
				fmt.Fprintf(w, "    %s:--%s:*) offer='%s' ;;\n", cmd.name, o.name, strings.Join(o.choices, " "))
			}
		}
		fmt.Fprintf(w, "    %s:*:-*) offer='%s' ;;\n", cmd.name, strings.Join(flags, " "))
	}
}

func writeBash(w *bytes.Buffer) {
	w.WriteString(`_t4fax() {
  local verb= offer=
  ((COMP_CWORD > 1)) && verb=${COMP_WORDS[1]}
  case "$verb:$3:$2" in
`)
	writeCases(w)
	w.WriteString(`  esac
  COMPREPLY=($(compgen -W "$offer" -- "$2"))
}
complete -o default -F _t4fax t4fax
`)
}

func writeZsh(w *bytes.Buffer) {
	w.WriteString(`_t4fax() {
  local verb= offer=
  ((CURRENT > 2)) && verb=${words[2]}
  case "${verb}:${words[CURRENT-1]}:${words[CURRENT]}" in
`)
	writeCases(w)
	w.WriteString(`  esac
  if [[ -n $offer ]]; then compadd -- ${=offer}; else _files; fi
}
compdef _t4fax t4fax
`)
}

func writeFish(w *bytes.Buffer) {
	quote := strings.NewReplacer(`'`, `\'`).Replace
	fmt.Fprintf(w, "complete -c t4fax -f -n '__fish_seen_subcommand_from completion' -a '%s'\n", strings.Join(shells, " "))
	for _, cmd := range commands() {
		fmt.Fprintf(w, "complete -c t4fax -f -n __fish_use_subcommand -a %s -d '%s'\n", cmd.name, quote(cmd.summary))
		for _, o := range cmd.options {
			argument := ""
			if o.choices != nil {
				argument = " -x -a '" + strings.Join(o.choices, " ") + "'"
			} else if o.value != "" {
				argument = " -r"
			}
			fmt.Fprintf(w, "complete -c t4fax -n '__fish_seen_subcommand_from %s' -l %s%s -d '%s'\n", cmd.name, o.name, argument, quote(o.help))
		}
	}
}
