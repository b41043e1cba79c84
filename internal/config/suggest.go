package config

import (
	"fmt"
	"slices"
	"strings"

	"rigfloor/internal/config/yamltree"
)

// otherWords maps what other tools call a key to what it may be called here.
var otherWords = map[string][]string{
	"unit_id": {"slave"}, "slave_id": {"slave"}, "id": {"slave"}, "address": {"slave", "listen", "url"},
	"register": {"address"}, "registers": {"channels"}, "function": {"table"},
	"baudrate": {"baud"}, "baud_rate": {"baud"}, "device": {"port"},
	"byte_order": {"order"}, "word_order": {"order"}, "data_type": {"type"}, "datatype": {"type"},
	"poll_interval": {"interval"}, "period": {"interval"}, "gain": {"scale"},
	"broker": {"url"}, "host": {"url"}, "server": {"url"}, "user": {"username"},
	"database": {"bucket"}, "influx": {"influxdb"}, "name": {"site"},
	"spm": {"speed"}, "sg": {"specific_gravity"},
}

// nearestKey is nearest, knowing other tools' words too.
func nearestKey(key string, keys []string) string {
	for _, word := range otherWords[yamltree.Fold(key)] {
		if slices.Contains(keys, word) {
			return word
		}
	}
	return nearest(key, keys)
}

// nearest returns the candidate that word is a likely slip for, or "".
func nearest(word string, candidates []string) string {
	typed := []rune(yamltree.Fold(word))
	best, least := "", min(max(len(typed)/3, 1), 3)+1
	for _, c := range candidates {
		other := []rune(yamltree.Fold(c))
		if max(len(typed)-len(other), len(other)-len(typed)) >= least {
			continue
		}
		if d := editDistance(typed, other); d < least && d < len(other) {
			best, least = c, d
		}
	}
	return best
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := old[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Offer is the cure for a word that is none of the candidates.
func Offer(word string, candidates []string) string {
	const most, searched = 12, 1000
	if meant := nearest(word, candidates[:min(len(candidates), searched)]); meant != "" {
		return fmt.Sprintf("did you mean %q?", meant)
	}
	if len(candidates) > most {
		candidates = append(candidates[:most:most], "…")
	}
	return "use one of " + strings.Join(candidates, ", ")
}

// Shorten makes a file's text fit for one line of a message.
func Shorten(text string) string {
	const most = 64
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return string(runes)
}
