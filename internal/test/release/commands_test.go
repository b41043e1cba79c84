package release

import (
	"os/user"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z][\w-]*) +\S`)
	aliasLine   = regexp.MustCompile(`(?m)^Aliases:\n  (.*)`)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?(?:  .*?)?(?: \(default (\S+|".*")\))?$`)
	flagsHead   = regexp.MustCompile(`(?m)^(Global )?Flags:$`)
)

func TestCommands(t *testing.T) {
	t.Parallel()
	var f facts
	noteCommand(t, f.add, nil)
	hold(t, "commands", &f)
}

func noteCommand(t *testing.T, add note, words []string) {
	name := strings.Join(append([]string{"rigfloor"}, words...), " ")
	help := output(t, append(slices.Clone(words), "--help")...)
	add("%s", name)
	if m := aliasLine.FindStringSubmatch(help); m != nil {
		for _, alias := range strings.Split(m[1], ", ")[1:] {
			add("%s, also called %s", name, alias)
		}
	}
	if at := flagsHead.FindStringIndex(help); at != nil {
		for _, m := range flagLine.FindAllStringSubmatch(help[at[1]:], -1) {
			shorthand, flag, takesValue, preset := m[1], m[2], m[3] != "", m[4]
			if flag == "--help" {
				continue
			}
			kind := "switch"
			if takesValue {
				kind = flagType(t, words, flag)
			}
			add("%s %s = %s, default %s", name, flag, kind, flagDefault(flag, preset))
			if shorthand != "" {
				add("%s %s = %s", name, shorthand, flag)
			}
		}
	}
	_, listed, _ := strings.Cut(help, "Available Commands:\n")
	listed, _, _ = strings.Cut(listed, "\n\n")
	for _, m := range commandLine.FindAllStringSubmatch(listed, -1) {
		noteCommand(t, add, append(slices.Clone(words), m[1]))
	}
}

// flagType tells a type by the values that are taken, since help often shows a
// placeholder in its stead. With --help the command itself never runs.
func flagType(t *testing.T, words []string, flag string) string {
	for _, sample := range []struct{ value, kind string }{
		{"?", "text"}, {"word", "name"}, {"1.5", "number"}, {"2", "integer"}, {"9600", "integer"}, {"2s", "duration"},
	} {
		if flagsHead.MatchString(output(t, append(slices.Clone(words), flag+"="+sample.value, "--help")...)) {
			return sample.kind
		}
	}
	return "checked text"
}

func flagDefault(flag, shown string) string {
	if flag == "--by" {
		// Without an account there is no name to show, and nothing to tell.
		if account, err := user.Current(); err != nil || shown == strconv.Quote(account.Username) {
			return "the account's name"
		}
	}
	if shown == "" {
		return "none"
	}
	return strings.Trim(shown, `"`)
}
