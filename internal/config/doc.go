// Package config turns YAML into checked, typed settings, and faults into
// errors that name the line, the key and a cure. It reads the site's own keys
// and its buses. Assets and destinations read their own sections with it.
//
// A section is read by asking its object for each key:
//
//	o := v.Object()
//	config.Need(o, "arm", config.Positive(config.Length), &t.Arm)
//	config.Get(o, "settle", config.Duration, &t.Settle) // keeps its default if absent
//	o.Close()                                           // reports unknown and missing keys
//
// Checks that span keys follow Close, and skip values that have already
// failed, so that one slip gives one message.
//
// A section asks for all of its keys on every path, even when it is absent. The
// reader is thereby the only list of keys, and Keys gets that list from it.
package config
