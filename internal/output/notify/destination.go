package notify

import (
	"crypto/tls"
	"slices"

	"go.uber.org/zap"

	"rigfloor/internal/output"
	"rigfloor/internal/record"
	"rigfloor/internal/store"
)

// Spec implements output.Destination.
func (r Settings) Spec() output.Spec {
	return output.Spec{Name: r.Name, To: r.Server(), Carries: "alarm notices", WhenLost: output.RecordsKept, Follows: new(record.Event)}
}

// Compared implements output.Destination.
func (r Settings) Compared() (output.Destination, *tls.Config) {
	trust := r.TLS
	r.TLS = nil
	return r, trust
}

// Open implements output.Destination.
func (r Settings) Open(env output.Env) (output.Sender, error) {
	return NewReceiver(env.Site, r, env.Queue, env.Store, env.Log.Named("notify").With(zap.String("receiver", r.Name)))
}

// ForgetOthers drops the memory of the receivers that have left the site file,
// so that one which comes back is not sent all that it missed.
func ForgetOthers(s *store.Store, staying []Settings) {
	for _, key := range s.Keys(keyPrefix) {
		if !slices.ContainsFunc(staying, func(r Settings) bool { return keyPrefix+r.Name == key }) {
			s.Delete(key)
		}
	}
}
