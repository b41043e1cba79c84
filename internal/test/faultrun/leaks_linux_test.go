package faultrun

import (
	"fmt"
	"io"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"rigfloor/internal/test/peertest"
)

// usage counts the store's open files apart from the others.
type usage struct{ goroutines, files, storeFiles, resident int }

// readerFiles is what the store's pool opens when it is first needed: four readers, each with the file and its log.
const readerFiles = 8

func (u usage) String() string {
	return fmt.Sprintf("%d goroutines, %d files and %d of the store, %.1f MiB", u.goroutines, u.files, u.storeFiles, float64(u.resident)/(1<<20))
}

// liveLong puts one process through rounds of outages, and checks that it ends no larger than it began.
func (r *rig) liveLong(p plan) {
	start, before := time.Now(), r.transactions()
	var early, last usage
	for round := 0; round < p.rounds || r.transactions() < p.transactions; round++ {
		if time.Since(start) > 10*time.Minute {
			r.Fatalf("only %d transactions were made", r.transactions())
		}
		r.outageRound(p, round)
		last = r.usage()
		if round < p.warmUp {
			early = usage{max(early.goroutines, last.goroutines), max(early.files, last.files),
				max(early.storeFiles, last.storeFiles), max(early.resident, last.resident)}
		}
	}
	// What is on its way out, such as a closed connection, is no leak.
	for deadline := time.Now().Add(peertest.Patience); ; last = r.usage() {
		if last.goroutines <= early.goroutines && last.files <= early.files || time.Now().After(deadline) {
			break
		}
	}
	r.Logf("one process for %v and %d transactions: early %v; at the end %v",
		time.Since(start).Round(time.Second), r.transactions()-before, early, last)
	if last.goroutines > early.goroutines || last.files > early.files ||
		last.storeFiles > early.storeFiles+readerFiles || last.resident > early.resident+p.memorySlack {
		r.Errorf("the daemon grew from %v to %v", early, last)
	}
}

func (r *rig) outageRound(p plan, round int) {
	restarts, stalls := r.allOutages()
	if round%2 == 1 { // never with a kill, which would lose what waits in memory
		restarts = append(restarts, outage{"refused writes", func() { r.limitFiles(0) }, func() { r.limitFiles(math.MaxUint64) }})
	}
	r.during(restarts, func() {
		time.Sleep(time.Second) // so that a write surely fails
		r.sleepUpTo(500 * time.Millisecond)
	})
	r.awaitRecovery()
	r.during(stalls, func() {
		if round == 0 {
			time.Sleep(p.longStall)
		}
		r.sleepUpTo(time.Second)
	})
	r.awaitRecovery()
}

// usage returns the least of several looks, to leave out what is passing.
func (r *rig) usage() usage {
	least := r.look()
	for range 5 {
		time.Sleep(50 * time.Millisecond)
		u := r.look()
		least = usage{min(least.goroutines, u.goroutines), min(least.files, u.files),
			min(least.storeFiles, u.storeFiles), min(least.resident, u.resident)}
	}
	return least
}

func (r *rig) look() usage {
	client := http.Client{Timeout: peertest.Patience}
	resp, err := client.Get("http://" + r.http + "/metrics")
	must(r.T, err)
	defer resp.Body.Close()
	page, err := io.ReadAll(resp.Body)
	must(r.T, err)
	metric := func(name string) int {
		m := regexp.MustCompile(`(?m)^` + name + ` (\S+)$`).FindSubmatch(page)
		if m == nil {
			r.Fatalf("/metrics has no %s", name)
		}
		v, err := strconv.ParseFloat(string(m[1]), 64)
		must(r.T, err)
		return int(v)
	}
	files, err := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", r.daemon.PID()))
	must(r.T, err)
	others := len(slices.DeleteFunc(slices.Clone(files), func(fd string) bool {
		path, _ := os.Readlink(fd) // it may have been closed
		return strings.HasPrefix(filepath.Base(path), "store.db")
	}))
	return usage{metric("go_goroutines"), others, len(files) - others, metric("process_resident_memory_bytes")}
}
