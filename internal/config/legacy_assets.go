package config

// AssetSections read the assets.
var AssetSections = []Section{
	{"tongs", func(r *Reader, v *Value) {
		for _, v := range v.List() {
			if !v.Full() {
				r.Site.Tongs = append(r.Site.Tongs, r.readTong(v))
			}
		}
	}},
	{"wells", func(r *Reader, v *Value) {
		for _, v := range v.List() {
			r.Site.Wells = append(r.Site.Wells, r.readWell(v))
		}
	}},
	{"hottaps", func(r *Reader, v *Value) {
		for _, v := range v.List() {
			r.Site.HotTaps = append(r.Site.HotTaps, r.readHotTap(v))
		}
	}},
}
