package config_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"rigfloor/internal/config"
	"rigfloor/internal/daemon"
)

const (
	profiledSite = `site: s
profiles:
  - {name: cell, file: lib/cell.yaml}
  - name: gauge
    channels:
      - {name: p, address: 0, type: uint16, unit: psi, calibration: [[4000, 0], [20000, 500]]}
buses:
  - name: b
    port: tcp://127.0.0.1:502
    devices:
      - {name: a, slave: 1, profile: cell}
      - name: c
        slave: 2
        profile: Cell
        interval: 50ms
        channels:
          - {name: PULL, calibration: [[0, 0], [10, 90]]}
          - {name: extra, address: 7, type: int16}
      - {name: d, slave: 3, profile: cell}
      - {name: g, slave: 4, profile: gauge, channels: [{name: p, scale: 2}]}
tongs:
  - {name: t, load: c.pull, arm: 4 ft, connection: {type: x, low: 1000 ft*lbf, high: 2000 ft*lbf}}
`
	cellProfile = `# from the manual
interval: 20ms
channels:
  - {name: pull, address: 0, type: float32, unit: lbf, scale: 2, offset: 1, max: 15000}
  - {name: heat, address: 2, type: int16}
`
	spelledOut = `site: s
buses:
  - name: b
    port: tcp://127.0.0.1:502
    devices:
      - &a
        name: a
        slave: 1
        interval: 20ms
        channels:
          - {name: pull, address: 0, type: float32, unit: lbf, scale: 2, offset: 1, max: 15000}
          - {name: heat, address: 2, type: int16}
      - name: c
        slave: 2
        interval: 50ms
        channels:
          - {name: pull, address: 0, type: float32, unit: lbf, calibration: [[0, 0], [10, 90]], max: 15000}
          - {name: heat, address: 2, type: int16}
          - {name: extra, address: 7, type: int16}
      - {<<: *a, name: d, slave: 3}
      - {name: g, slave: 4, channels: [{name: p, address: 0, type: uint16, unit: psi, scale: 2}]}
tongs:
  - {name: t, load: c.pull, arm: 4 ft, connection: {type: x, low: 1000 ft*lbf, high: 2000 ft*lbf}}
`
)

func loadProfiled(site, profile string) (*daemon.Site, error) {
	return daemon.LoadFS(fstest.MapFS{"site.yaml": {Data: []byte(site)}, "lib/cell.yaml": {Data: []byte(profile)}}, "site.yaml")
}

func TestProfilesEqualDevicesSpelledOut(t *testing.T) {
	got, err := loadProfiled(profiledSite, cellProfile)
	want, wantErr := loadProfiled(spelledOut, "")
	if err = errors.Join(err, wantErr); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%v\ngot  %+v\nwant %+v", err, got, want)
	}
}

func TestProfileSlipIsReportedOnceWhereItIs(t *testing.T) {
	for _, s := range []slip{
		{"type: float32", "type: flaot32", 4, `lib/cell.yaml:4: channels[0].type: "flaot32" is not`},
		{"interval: 20ms", "intervl: 20ms", 2, "lib/cell.yaml:2: intervl: unknown key"},
		{"interval: 20ms", "interval: *x", 2, "lib/cell.yaml:2: this *alias"},
		{"name: heat", "name: pull", 5, "lib/cell.yaml:5: channels[1].name"},
		{"address: 2,", "address: 40003,", 5, "lib/cell.yaml:5: channels[1].address: 40003 looks like"},
		{"lib/cell.yaml", "absent.yaml", 3, "site.yaml:3: profiles[0].file: cannot read"},
		{"file: lib/cell.yaml", "file: lib/cell.yaml, pause: 1s", 3, "the keys here are name, file"},
		{"file: lib", "fiel: lib", 3, `did you mean "file"`},
		{"profiles:", "profile:", 2, `did you mean "profiles"`},
		{"type: uint16, ", "", 6, "site.yaml:6: profiles[1].channels[0].type: missing"},
		{"name: gauge", "name: cell", 4, "already used by profiles[0] (line 3)"},
		{"profile: Cell", "profile: cel", 14, `site.yaml:14: buses[0].devices[1].profile: there is no profile "cel"; did you mean "cell"?`},
		{"profile: Cell", "profil: cell", 14, `did you mean "profile"`},
		{"name: PULL", "name: pul", 17, `the profile has no channel "pul"; did you mean "pull"`},
		{"name: extra", "name: pull", 18, "already changed on line 17"},
		{"name: extra", "name: pull_lbf", 18, "line 4 of lib/cell.yaml would both"},
		{"name: PULL", "name: pull, order: ABC", 17, "site.yaml:17: buses[0].devices[1].channels[0].order"},
		{"name: PULL", "name: pull, mx: 5", 17, `did you mean "max"`},
		{"name: PULL", "name: pull, min: 20000", 4, "lib/cell.yaml:4: channels[0].max: must be above min (with the changes of buses[0].devices[1].channels[0], on line 17 of site.yaml)"},
		{"name: p, scale: 2", "name: p, offset: 2", 20, "cannot be used with profiles[1].channels[0].calibration (line 6)"},
	} {
		site, err := loadProfiled(strings.Replace(profiledSite, s.old, s.new, 1), strings.Replace(cellProfile, s.old, s.new, 1))
		problems, bad := errors.AsType[config.Problems](err)
		if !bad {
			problems = site.Warnings
		}
		s.check(t, problems)
	}
}

func TestProfilesCannotMultiplyWithoutBound(t *testing.T) {
	site, _, _ := strings.Cut(profiledSite, "      - {name: a,")
	profile := "channels:\n"
	for i := range 1000 {
		site += fmt.Sprintf("      - {name: d%d, slave: 1, profile: cell}\n", i)
		profile += fmt.Sprintf("  - {name: c%d, address: %[1]d, type: int16}\n", i)
	}
	if _, err := loadProfiled(site, profile); err == nil || !strings.Contains(err.Error(), "more than 50000 channels") {
		t.Errorf("got %.200v", err)
	}
}

func FuzzProfile(f *testing.F) {
	f.Add(profiledSite, cellProfile)
	f.Add(profiledSite, "[1]")
	f.Fuzz(func(t *testing.T, siteText, profile string) {
		site, err := loadProfiled(siteText, profile)
		if err != nil {
			return
		}
		for _, b := range site.Buses {
			if _, err := b.Plan(); err != nil {
				t.Errorf("the site was accepted, but: %v", err)
			}
		}
	})
}
