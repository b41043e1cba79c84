package main

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"rigfloor/engine/connection"
	"rigfloor/internal/daemon"
	"rigfloor/internal/sim"
)

var (
	anyFile   = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	folders   = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	yamlFiles = filesEnding("yaml", "yml")
)

func filesEnding(extensions ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt)
}

func anyOf(words ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
}

// flagCompletions serves each flag of these names that has no completion of its own.
func flagCompletions() map[string]cobra.CompletionFunc {
	var methods []string
	for _, m := range connection.Methods() {
		methods = append(methods, m.String())
	}
	return map[string]cobra.CompletionFunc{
		"config": yamlFiles, "well": yamlFiles, "save": yamlFiles, "plot": filesEnding("svg", "png"),
		"output": anyFile, "ca-file": anyFile, "password-file": anyFile, "link": anyFile, "data": folders,
		"port":          ports,
		"baud":          anyOf("1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200"),
		"stop-bits":     anyOf("1", "2"),
		"units":         anyOf("oilfield", "metric"),
		"unit":          anyOf("lbf", "kN", "psi", "bar", "MPa", "in", "mm", "deg"),
		"position-unit": anyOf("in", "ft", "mm", "cm", "m"),
		"load-unit":     anyOf("lbf", "N", "kN"),
		"time-unit":     anyOf("s", "ms", "min"),
		"order":         anyOf("auto", "forward", "backward"),
		"log-level":     anyOf("debug", "info", "warn", "error"),
		"log-format":    anyOf("text", "json"),
		"format":        anyOf("html", "csv"),
		"day":           anyOf("today", "yesterday"),
		"service":       anyOf("tool-joint", "drill-collar"),
		"grade":         anyOf("tool-joint", "4145H"),
		"method":        anyOf(methods...),
		"fault":         anyOf(sim.Faults()...),
	}
}

// addCompletion teaches the shell what each flag and argument takes. Where
// nothing is known, it offers nothing in place of every file.
func addCompletion(root *cobra.Command) {
	root.CompletionOptions.SetDefaultShellCompDirective(cobra.ShellCompDirectiveNoFileComp)
	flags := flagCompletions()
	arguments := map[string]cobra.CompletionFunc{
		"card": anyFile, "design optimum": anyFile,
		"design well": yamlFiles, "design hottap": yamlFiles, "design bolt": yamlFiles,
		"design connection": connectionTypes,
		"notify test": siteNames(daemon.Load, func(s *daemon.Site) (names []string) {
			for _, r := range s.Notify {
				names = append(names, r.Name)
			}
			return names
		}),
	}
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if complete, ok := arguments[strings.TrimPrefix(cmd.CommandPath(), "rigfloor ")]; ok {
			cmd.ValidArgsFunction = complete
		}
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			if _, own := cmd.GetFlagCompletionFunc(f.Name); !own && flags[f.Name] != nil {
				cobra.CheckErr(cmd.RegisterFlagCompletionFunc(f.Name, flags[f.Name]))
			}
		})
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(root)
}

// refuseUnknownShells keeps help, with exit 0, from being saved as a script.
// Cobra binds the scripts to the root's output, so that must be set first.
func refuseUnknownShells(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		if cmd.Name() == "completion" {
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
}

// ports offers the adapters that are plugged in, and any file once the path is not one of theirs.
func ports(_ *cobra.Command, _ []string, typed string) (found []string, _ cobra.ShellCompDirective) {
	for _, pattern := range []string{"/dev/serial/by-id/*", "/dev/ttyUSB*", "/dev/ttyACM*", "/dev/ttyAMA*"} {
		paths, _ := filepath.Glob(pattern) // the patterns are valid
		for _, path := range paths {
			if strings.HasPrefix(path, typed) {
				found = append(found, path)
			}
		}
	}
	return found, cobra.ShellCompDirectiveDefault
}

// connectionTypes offers the catalog, and files once the word is none of its names.
func connectionTypes(cmd *cobra.Command, args []string, typed string) (found []string, _ cobra.ShellCompDirective) {
	for _, t := range connection.Catalog() {
		if len(args) == 0 && strings.HasPrefix(t.Name, typed) {
			found = append(found, t.Name)
		}
	}
	if found == nil && len(args) == 0 {
		return yamlFiles(cmd, args, typed)
	}
	return found, cobra.ShellCompDirectiveNoFileComp
}

// siteNames offers names from the site file that --config has given.
func siteNames(load func(string) (*daemon.Site, error), list func(*daemon.Site) []string) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, _ string) ([]string, cobra.ShellCompDirective) {
		site, err := load(cmd.Flag("config").Value.String())
		if err != nil {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return list(site), cobra.ShellCompDirectiveNoFileComp
	}
}
