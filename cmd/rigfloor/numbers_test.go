package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rigfloor/internal/daemon"
	"rigfloor/internal/monitor"
)

var (
	// beyondBounds are refused for every key.
	beyondBounds = []string{"1e308", "-1e308", "1e-320", "1e999"}
	// atBounds are about the largest and smallest that each kind of key takes.
	atBounds = []string{"9e38", "9e19", "9e11", "-9e11", "9e7", "9999", "2e-12", "2e-18", "2e-44"}

	comment    = regexp.MustCompile(`(?m)(^| )#.*$`)
	yamlNumber = regexp.MustCompile(`(?:: |, |\[)(-?\d[\d./-]*)`)
	notFinite  = regexp.MustCompile(`\b(Inf|NaN)\b|panic`)
)

// numberedFile is a file that a command reads, in a folder with the files that it names.
type numberedFile struct {
	path, text string
	command    []string
	numbers    [][]int
}

func numberedFiles(t *testing.T) (all []numberedFile) {
	for _, c := range []struct{ file, command string }{
		{"site.yaml", "check -c"}, {"demo.yaml", "check -c"}, {"dynamometers.yaml", "check -c"}, {"more/site.yaml", "check -c"},
		{"connection.yaml", "design connection"}, {"bolt.yaml", "design bolt"}, {"hottap-tbl-0664.yaml", "design hottap"},
		{"well-5910.yaml", "design well"}, {"well-pitman.yaml", "design well"}, {"well-wish.yaml", "design well"}, {"more/well.yaml", "design well"},
		{"hottap-tbl-0664.yaml", "check -c demo.yaml"}, {"well-5910.yaml", "check -c site.yaml"}, {"more/well.yaml", "check -c more/site.yaml"},
		{"profile-load-cell.yaml", "check -c profiled.yaml"},
	} {
		dir := t.TempDir()
		for to, from := range map[string]string{"": "../../configs", "more": "testdata/numbers"} {
			if err := os.CopyFS(filepath.Join(dir, to), os.DirFS(from)); err != nil {
				t.Fatal(err)
			}
		}
		const profiled = "site: s\nprofiles: [{name: p, file: profile-load-cell.yaml}]\nbuses: [{name: b, port: tcp://localhost:502, devices: [{name: d, slave: 1, profile: p}]}]\n"
		f := numberedFile{path: filepath.Join(dir, c.file), command: strings.Fields(c.command)}
		text, err := os.ReadFile(f.path)
		if err != nil || os.WriteFile(filepath.Join(dir, "profiled.yaml"), []byte(profiled), 0o600) != nil {
			t.Fatal(c.file, err)
		}
		if last := &f.command[len(f.command)-1]; strings.HasSuffix(*last, ".yaml") {
			*last = filepath.Join(dir, *last)
		} else {
			f.command = append(f.command, f.path)
		}
		f.text = comment.ReplaceAllString(string(text), "")
		f.numbers = yamlNumber.FindAllStringSubmatchIndex(f.text, -1)
		if refusal, fault := f.run(t, nil); refusal+fault != "" || len(f.numbers) == 0 {
			t.Fatalf("%s as it stands: %s%s", c.file, refusal, fault)
		}
		all = append(all, f)
	}
	return all
}

// run changes some of the numbers, by their index. It returns the command's refusal, or what is wrong with its results.
func (f numberedFile) run(t *testing.T, changes map[int]string) (refusal, fault string) {
	text := f.text
	for i, at := range slices.Backward(f.numbers) {
		if number, changed := changes[i]; changed {
			text = text[:at[2]] + number + text[at[3]:]
		}
	}
	if err := os.WriteFile(f.path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	refusal, fault = refusedOrFinite(t, f.command...)
	if refusal != "" || f.command[0] != "check" {
		return refusal, fault
	}
	site, err := daemon.Load(f.command[2])
	if err != nil {
		return "", err.Error()
	}
	limits, err := monitor.Limits(site.Site, site.Assets)
	if err != nil {
		return "", err.Error()
	}
	for _, l := range limits {
		if l.Limit != nil && !(l.Unit.FromBase(math.Abs(*l.Limit)+l.Deadband) < math.MaxFloat64) || l.On.Time < 0 || l.Off.Time < 0 {
			fault += fmt.Sprintf("%s %s is %+v", l.Name, l.Alarm, l)
		}
	}
	return "", fault
}

func refusedOrFinite(t *testing.T, args ...string) (refusal, fault string) {
	var out, errs strings.Builder
	switch status := execute(t.Context(), args, &out, &errs); {
	case notFinite.MatchString(out.String() + errs.String()), status == exitFailure:
		return "", fmt.Sprintf("status %d: %s%s", status, regexp.MustCompile(`.*\b(Inf|NaN)\b.*`).FindString(out.String()), &errs)
	case status == exitBadInput:
		return errs.String(), ""
	}
	return "", ""
}

func TestNoNumberInAFileBecomesInfinite(t *testing.T) {
	for _, f := range numberedFiles(t) {
		for _, number := range beyondBounds {
			f.wantAllRefused(t, number)
		}
		// A change that is refused is taken back. Those that pass pile up, and so multiply and divide each other.
		for _, number := range []string{"9e11", "2e-18"} {
			changes := map[int]string{}
			for i := range f.numbers {
				changes[i] = number
				refusal, fault := f.run(t, changes)
				if fault != "" {
					t.Errorf("%s, with %s on line %d of %s: %s", f.command[0], number, f.line(i), filepath.Base(f.path), fault)
				}
				if refusal+fault != "" {
					delete(changes, i)
				}
			}
		}
	}
}

func (f numberedFile) line(i int) int { return 1 + strings.Count(f.text[:f.numbers[i][2]], "\n") }

// wantAllRefused changes many numbers at once, and wants each named by file, line and key.
// Since one fault can hide another, it tries alone those that are not.
func (f numberedFile) wantAllRefused(t *testing.T, number string) {
	const together = 16
	named := func(refusal string, line int) int {
		return len(regexp.MustCompile(fmt.Sprintf(`%s:%d: \S+: `, filepath.Base(f.path), line)).FindAllString(refusal, -1))
	}
	for first := 0; first < len(f.numbers); first += together {
		changes, onLine := map[int]string{}, map[int]int{}
		for i := first; i < min(first+together, len(f.numbers)); i++ {
			changes[i] = number
			onLine[f.line(i)]++
		}
		all, _ := f.run(t, changes)
		for i := range changes {
			if line := f.line(i); named(all, line) < onLine[line] {
				if refusal, fault := f.run(t, map[int]string{i: number}); named(refusal, line) == 0 {
					t.Errorf("%s on line %d of %s is not refused there: %s%s", number, line, f.path, refusal, fault)
				}
			}
		}
	}
}

func TestNoNumberInAFlagBecomesInfinite(t *testing.T) {
	const joint = "design,connection,NC50,--od,6-5/8 in,--id,3-1/4 in,"
	for _, line := range []string{
		"design,connection,NC50,--od,# m,--id,3 in", "design,connection,NC50,--od,7 in,--id,# m", joint + "--arm,# m", joint + "--arm,4 ft,--line-angle,# deg",
		joint + "--friction-factor,#", joint + "--yield-strength,# GPa", joint + "--stress-low,#", joint + "--stress-high,#%",
		joint + "--low,# kN*m,--high,40 kN*m", joint + "--low,30 kN*m,--high,# kN*m,--arm,1e-9 in",
		"design,select,--od,# m,--id,2 in", "design,select,--od,6 in,--id,# m",
		"calibrate,--type,int16,--point,0=0 kN,--point,#=5 kN", "calibrate,--type,int16,--point,0=0 kN,--point,100=# kN",
		"card,../../configs/card-5910.csv,--well,../../configs/well-5910.yaml,--speed,#",
	} {
		for _, number := range slices.Concat(beyondBounds, atBounds) {
			args := strings.Split(strings.ReplaceAll(line, "#", number), ",")
			if refusal, fault := refusedOrFinite(t, args...); fault != "" || refusal == "" && slices.Contains(beyondBounds, number) {
				t.Errorf("%q is not refused: %s", args, fault)
			}
		}
	}
}
