package phrase

// Marked returns the text as an error of a kind, in its own words alone.
func (t Text) Marked(kind error) error { return kinded{t, kind} }
