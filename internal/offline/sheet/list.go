package sheet

import (
	"encoding/json"
	"io"

	"rigfloor/engine/units"
)

// WriteJSON writes the table alone, as a list of objects.
func (t Table) WriteJSON(w io.Writer, system units.System) error {
	if err := (&Sheet{Tables: []Table{t}}).validate(); err != nil {
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(t.objects(system))
}
