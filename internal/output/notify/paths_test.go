package notify

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"rigfloor/alarms"
	"rigfloor/alarms/notify"
	"rigfloor/internal/test/proptest"
)

func TestNoticesGoOnceWhateverTheStoreIsDoing(t *testing.T) {
	for name, fault := range map[string]func(*bench){
		"works": func(*bench) {}, "cannot write": (*bench).failWrites, "hangs": (*bench).hang,
		"hangs from the start": func(b *bench) {
			b.stop()
			b.makeups(1)
			b.hang()
			b.start()
		},
		"cannot write, and a reload comes": func(b *bench) {
			b.failWrites()
			b.reload()
		},
	} {
		t.Run(name, func(t *testing.T) {
			inBubble(t, notify.Route{Cleared: true, Repeat: 10 * time.Second, Group: 30 * time.Second}, takes, func(t *testing.T, b *bench) {
				fault(b)
				time.Sleep(time.Second)
				b.promptly(t, b.raise("a"))
				b.promptly(t, b.raise("b"))
				b.promptly(t, b.clear("b"))
				time.Sleep(8 * time.Second)
				b.mend()
				time.Sleep(time.Second)
				b.promptly(t, b.clear("a"))
				b.start()
				time.Sleep(time.Minute)
				b.want(t, "1s raised a", "3s raised b", "5s cleared b", "11s escalated a", "16s cleared a")
				if !b.Empty() {
					t.Error("the cursor is behind")
				}
			})
		})
	}
}

func TestAStandingAlarmIsToldWithItsIDThoughTheStoreHasItAndHangs(t *testing.T) {
	inBubble(t, notify.Route{}, takes, func(t *testing.T, b *bench) {
		b.stop()
		id := b.raise("a")
		b.hang()
		b.start()
		b.promptly(t, id)
		b.mend()
		time.Sleep(time.Minute)
		if !slices.Equal(b.ids(), []string{id}) || !b.Empty() {
			t.Error(b.ids())
		}
	})
}

func TestEventsThatTheStoreLostAreMadeUpFromTheBoard(t *testing.T) {
	inBubble(t, notify.Route{Cleared: true, Repeat: time.Minute}, takes, func(t *testing.T, b *bench) {
		b.raise("a")
		time.Sleep(time.Second)
		b.stop()
		b.clear("a")
		b.raise("b")
		b.Skip()
		b.start()
		time.Sleep(90 * time.Second)
		b.want(t, "0s raised a", "1s cleared a", "1s raised b", "1m1s escalated b")
	})
}

func TestANewAlarmOvertakesALongBacklog(t *testing.T) {
	for _, group := range []time.Duration{0, 30 * time.Second} {
		for _, events := range []int{100, 3 * maxWaiting} {
			for _, restarts := range []bool{false, true} {
				inBubble(t, notify.Route{Cleared: true, Group: group}, isDown, func(t *testing.T, b *bench) {
					var backlog []string
					for range events / 2 {
						b.makeups(2)
						backlog = append(backlog, b.raise("a"), b.clear("a"))
					}
					time.Sleep(time.Minute)
					if b.answerWith(takesSlowly); restarts {
						b.start()
					}
					time.Sleep(time.Second)
					other := b.raise("b")
					b.promptly(t, other)
					same := b.raise("a")
					b.promptly(t, same)
					time.Sleep(time.Hour)
					ids := slices.DeleteFunc(b.ids(), func(id string) bool { return id == other })
					if len(ids) != len(b.ids())-1 || ids[len(ids)-1] != same {
						t.Errorf("group %v, %d events: b did not come once, or the last word on a is not its newest", group, events)
					}
					if ids = slices.DeleteFunc(ids, func(id string) bool { return id == same }); !slices.Equal(ids, backlog) || !b.Empty() {
						t.Errorf("group %v: %d of %d came, or not in order", group, len(ids), events)
					}
				})
			}
		}
	}
}

func TestAShortBacklogKeepsItsOrderOnASlowReceiver(t *testing.T) {
	inBubble(t, notify.Route{}, isDown, func(t *testing.T, b *bench) {
		var want []string
		for i := range shortBacklog {
			want = append(want, b.raise(fmt.Sprint("w", i)))
		}
		time.Sleep(time.Minute)
		b.answerWith(takesSlowly)
		want = append(want, b.raise("new"))
		if time.Sleep(time.Minute); !slices.Equal(b.ids(), want) {
			t.Error(b.ids())
		}
	})
}

func TestMoreEventsThanMemoryHoldsOutlastAStoreThatCannotWrite(t *testing.T) {
	for _, answer := range []func(notify.Message) error{takes, isDown} {
		inBubble(t, notify.Route{Cleared: true}, answer, func(t *testing.T, b *bench) {
			b.failWrites()
			var want []string
			for i := range maxWaiting {
				want = append(want, b.raise(fmt.Sprint("w", i)), b.clear(fmt.Sprint("w", i)))
				time.Sleep(time.Millisecond)
			}
			b.answerWith(takes)
			b.promptly(t, b.raise("new"))
			b.mend()
			time.Sleep(time.Minute)
			if got := slices.Sorted(slices.Values(b.ids())); len(got) != len(want)+1 || !slices.Equal(got[:len(want)], want) || !b.Empty() {
				t.Errorf("%d notices came, want each of %d once", len(got), len(want)+1)
			}
		})
	}
}

// Whatever fails, every notice arrives and the last word on each alarm is the
// newest. While the store can be read, each comes once and in order.
func TestNothingIsLostUnderAnyFaults(t *testing.T) {
	proptest.Check(t, func(rt *rapid.T) {
		group := rapid.SampledFrom([]time.Duration{0, 5 * time.Second}).Draw(rt, "group")
		script := rapid.SliceOfN(rapid.IntRange(0, 15), 1, 60).Draw(rt, "script")
		var want, got []string
		var disturbed, behind bool
		wantLast, gotLast := map[string]string{}, map[string]string{}
		inBubble(t, notify.Route{Cleared: true, Group: group}, takes, func(_ *testing.T, b *bench) {
			active := map[string]bool{}
			for _, step := range script {
				switch step {
				case 0:
					b.failWrites()
				case 1:
					b.hang()
					disturbed = true
				case 2:
					b.mend()
				case 3:
					b.answerWith(isDown)
				case 4:
					b.answerWith(takes)
				case 5:
					b.reload()
				case 6:
					b.mend()
					b.start()
				case 7:
					b.makeups(batch)
				case 8, 9:
					time.Sleep(3 * time.Second)
				default:
					name := fmt.Sprint("w", step%3)
					active[name] = !active[name]
					wantLast[name] = b.event(name, map[bool]alarms.State{true: alarms.Unacknowledged}[active[name]])
					want = append(want, wantLast[name])
				}
			}
			b.mend()
			b.answerWith(takes)
			time.Sleep(time.Minute)
			for _, h := range b.arrived() {
				got, gotLast[h.Name] = append(got, h.ID), h.ID
			}
			behind = !b.Empty()
		})
		if disturbed || len(want) > shortBacklog {
			got = slices.Compact(slices.Sorted(slices.Values(got)))
		}
		if !slices.Equal(got, want) || fmt.Sprint(gotLast) != fmt.Sprint(wantLast) || behind {
			rt.Fatalf("got %v, want %v; last words %v, want %v; behind: %v", got, want, gotLast, wantLast, behind)
		}
	})
}
