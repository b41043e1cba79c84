package store

import (
	"context"
	_ "embed" // the schema
	"fmt"
	"strings"
)

// formatVersion rises with any change to the schema or to package pack.
const formatVersion = 2

//go:embed schema.sql
var schema string

// migration takes format 1 to 2. It rewrites no record, and is part of the first
// commit, so a kill or a full disk leaves either format whole.
const migration = `
	ALTER TABLE series ADD COLUMN sum INT;
	ALTER TABLE summaries ADD COLUMN sum INT;
	ALTER TABLE events ADD COLUMN sum INT;
	ALTER TABLE cursors ADD COLUMN sum INT;
	ALTER TABLE rejected ADD COLUMN sum INT;
	DROP TABLE totals;
	CREATE TABLE ledger (id INTEGER PRIMARY KEY, data BLOB);
	PRAGMA user_version = 2`

// readFormat returns the format that the file's tables have. It fails if they
// are not as that format defines them, or the header names another.
func readFormat(ctx context.Context, db querier) (format int, err error) {
	var version int
	if err := each(ctx, db, "PRAGMA user_version", nil, []any{&version}, nil); err != nil {
		return 0, err
	}
	if version > formatVersion {
		return 0, fmt.Errorf("it has format %d and this rigfloor reads up to %d; run the newer rigfloor that wrote it, or choose another data folder", version, formatVersion)
	}
	var name, text string
	format, defined := formatVersion, map[string]bool{}
	err = each(ctx, db, "SELECT name, sql FROM sqlite_schema WHERE sql IS NOT NULL", nil, []any{&name, &text}, func() {
		if defined[text] = true; name == "totals" {
			format = 1
		}
	})
	if err != nil {
		return 0, err
	}
	for line := range strings.Lines(schema) {
		want, _, _ := strings.Cut(line, ";")
		if format == 1 {
			want = strings.Replace(want, ", sum INT", "", 1)
		}
		needed := strings.HasPrefix(want, "CREATE") && (format > 1 || !strings.HasPrefix(want, "CREATE TABLE ledger"))
		if needed && !defined[want] {
			return format, fmt.Errorf("%w: it lacks %q", errDamaged, want)
		}
	}
	if version != format {
		return format, fmt.Errorf("%w: it claims format %d, and has the tables of %d", errDamaged, version, format)
	}
	return format, nil
}
