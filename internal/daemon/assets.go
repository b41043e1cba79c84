package daemon

import (
	"rigfloor/internal/monitor"
	"rigfloor/internal/monitor/hottap"
	"rigfloor/internal/monitor/tong"
	"rigfloor/internal/monitor/well"
)

// AssetKinds lists the kinds of asset, in the order that they are shown.
var AssetKinds = []*monitor.Kind{
	tong.Kind,
	well.Kind,
	hottap.Kind,
}
