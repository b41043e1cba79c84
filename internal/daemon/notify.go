package daemon

import (
	"slices"

	"go.uber.org/zap"

	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/output/notify"
	"rigfloor/internal/record"
)

const hornLost = "Check the relay, its power and its cable. Until it is back it cannot be switched on or off, so watch the alarms by other means."

// annunciators lists a service for each receiver and each horn.
func (d *daemon) annunciators(site *Site) (all []blueprint) {
	for _, r := range site.Notify {
		plain := r
		plain.TLS = nil
		all = append(all, blueprint{name: r.Name, settings: plain, tls: r.TLS, follows: new(record.Event),
			build: func(q output.Queue) (worker, error) {
				return notify.NewReceiver(site.Name, r, q, d.store, d.Log.Named("notify").With(zap.String("receiver", r.Name)))
			}})
	}
	for _, h := range site.Horns {
		all = append(all, blueprint{name: h.Name, settings: h, whenLost: hornLost, build: func(output.Queue) (worker, error) {
			return d.buses.horns.New(h, d.Log.Named("horn").With(zap.String("horn", h.Name))), nil
		}})
	}
	return all
}

// forgetReceivers drops the memory of those that have left the site file, so
// that one which comes back is not sent all that it missed.
func (d *daemon) forgetReceivers() {
	for _, key := range d.store.Keys(notify.KeyPrefix) {
		if !slices.ContainsFunc(d.site.Notify, func(r config.Receiver) bool { return notify.KeyPrefix+r.Name == key }) {
			d.store.Delete(key)
		}
	}
}
