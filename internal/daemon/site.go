package daemon

import (
	"io/fs"
	"slices"

	"rigfloor/internal/config"
	"rigfloor/internal/monitor"
	"rigfloor/internal/output"
	"rigfloor/internal/output/mqttconn"
	"rigfloor/internal/output/notify"
	"rigfloor/internal/web"
)

// Site is a checked site file.
type Site struct {
	*config.Site
	Assets       []monitor.Asset
	Destinations []output.Destination
	HTTP         *web.Settings      // optional
	MQTT         *mqttconn.Settings // optional; shared with the destinations that use it
	Notify       []notify.Settings  // those of Destinations that are receivers
}

// Load reads a site file and the files that it names. Its errors are config.Problems.
func Load(path string) (*Site, error) { return LoadFS(nil, path) }

// LoadFS is Load for files of fsys.
func LoadFS(fsys fs.FS, name string) (*Site, error) { return config.Load(fsys, name, ReadSite) }

// LoadBuses reads only the buses and their devices, so it needs none of the site's secrets.
func LoadBuses(path string) (*Site, error) { return config.Load(nil, path, busesOnly.read) }

// LoadAssets reads the buses and the assets on them, and needs no secrets either.
func LoadAssets(path string) (*Site, error) { return config.Load(nil, path, withAssets.read) }

// ReadSite is the reader of a whole site file.
func ReadSite(root *config.Value) *Site { return everything.read(root) }

// scope is how much of a site file is read.
type scope int

const (
	busesOnly scope = iota
	withAssets
	everything
)

func (upTo scope) read(root *config.Value) *Site {
	s := &Site{}
	assets := monitor.Sections(AssetKinds, &s.Assets)
	all := slices.Concat(assets, s.destinationSections())
	for i := range all {
		if upTo == busesOnly || upTo == withAssets && i >= len(assets) {
			all[i].Read = nil
		}
	}
	s.Site = config.ReadSite(root, all...)
	return s
}
