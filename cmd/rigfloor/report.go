package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"rigfloor/internal/daemon"
	"rigfloor/internal/store"
	"rigfloor/internal/text/language"
	"rigfloor/internal/web/report"
)

type reportFlags struct {
	report.Request
	config, data, output string
}

type reportMaker func(report.Source, context.Context, report.Request) (*report.Document, error)

func reportCommand() *cobra.Command {
	var f reportFlags
	makeups := f.command(report.Source.Makeups, &cobra.Command{
		Use: "makeups", Aliases: []string{"makeup"}, Short: "Report a period's make-ups, joint by joint",
		Example: "  rigfloor report makeups --config site.yaml --from 12h -o tour.html",
	})
	makeups.Flags().StringVar(&f.Name, "name", "", "the `TONG` (default all)")
	makeups.Flags().StringVar(&f.From, "from", "", "the start `TIME`: 2026-03-08, \"2026-03-08 06:00\", RFC 3339, yesterday, or 12h for so long ago (default a day before --to)")
	makeups.Flags().StringVar(&f.To, "to", "now", "the end `TIME`; a date includes that day")
	well := f.command(report.Source.Well, &cobra.Command{
		Use: "well", Short: "Report a well's day",
		Example: "  rigfloor report well --config site.yaml --name w5910 --day yesterday -o w5910.html",
	})
	well.Flags().StringVar(&f.Name, "name", "", "the `WELL`, if there are several or it has left the site file")
	well.Flags().StringVar(&f.Day, "day", "today", "the `DAY`: 2026-03-08, today or yesterday")
	cmd := &cobra.Command{
		Use: "report", Short: "Write a make-up or daily well report from the local store", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(makeups, well)
	return cmd
}

func (f *reportFlags) command(build reportMaker, cmd *cobra.Command) *cobra.Command {
	flags := cmd.Flags()
	flags.StringVarP(&f.config, "config", "c", "", "the site `FILE`")
	flags.StringVar(&f.data, "data", "", "the data `DIR`, in place of the site file's")
	flags.StringVarP(&f.output, "output", "o", "", "the `FILE` to write, ending in .html or .csv, or a folder; only a whole report replaces a file (default standard output)")
	flags.StringVar(&f.Format, "format", "", "html or csv (default as the file's name ends, else html)")
	flags.StringVar(&f.Zone, "tz", "", "the time `ZONE`, such as America/Chicago (default this computer's)")
	flags.StringVar(&f.Units, "units", "", "oilfield or metric (default the site's)")
	flags.StringVar(&f.Language, "language", "en", "the report's `LANGUAGE`, en or es")
	cmd.MarkFlagsOneRequired("config", "data")
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		err := f.run(cmd, build)
		if bad, ok := errors.AsType[report.BadRequest](err); ok {
			lang, _ := language.Parse(f.Language) // English, if that is the fault
			return inputError{errors.New(lang.Say(bad.Why))}
		}
		if errors.Is(err, fs.ErrNotExist) {
			return inputError{err}
		}
		return err
	}
	return cmd
}

func (f *reportFlags) run(cmd *cobra.Command, build reportMaker) error {
	info, err := os.Stat(f.output)
	toFolder := err == nil && info.IsDir()
	if f.output != "" && !toFolder {
		ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(f.output), "."))
		if ending != "html" && ending != "csv" || f.Format != "" && !strings.EqualFold(f.Format, ending) {
			return inputError{fmt.Errorf("%s: name a folder that exists, or a file that ends in its format, .html or .csv; for a PDF, print the HTML", f.output)}
		}
		f.Format = ending
	}
	source, err := f.open()
	if err != nil {
		return err
	}
	defer source.Store.Close()
	f.Now = time.Now()
	doc, err := build(source, cmd.Context(), f.Request)
	if err != nil {
		return err
	}
	if f.output == "" {
		out := bufio.NewWriter(cmd.OutOrStdout())
		return errors.Join(doc.Write(out), out.Flush())
	}
	if toFolder {
		f.output = filepath.Join(f.output, filepath.Base(doc.FileName))
	}
	if err := saveReport(doc, f.output); err != nil {
		return fmt.Errorf("writing %s: %w", f.output, err)
	}
	fmt.Fprintln(cmd.OutOrStdout(), "Wrote", f.output)
	return nil
}

func (f *reportFlags) open() (s report.Source, err error) {
	if f.config != "" {
		site, err := daemon.LoadAssets(f.config)
		if err != nil {
			return s, err
		}
		if s.Site, s.Assets = site.Site, site.Assets; f.data == "" {
			f.data = s.Site.DataDir
		}
	}
	if info, err := os.Stat(f.data); err == nil && !info.IsDir() {
		return s, inputError{fmt.Errorf("%s is a file: give --data the folder that holds store.db", f.data)}
	}
	s.Store, err = store.OpenReadOnly(f.data)
	return s, err
}

// saveReport replaces a file only with a whole report.
func saveReport(doc *report.Document, path string) error {
	file, err := os.Create(fmt.Sprintf("%s.%d.part", path, os.Getpid()))
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	if err = errors.Join(doc.Write(out), out.Flush(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	return nil
}
