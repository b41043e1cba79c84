// How each kind of asset is shown.

import { deviceTable } from "./page-health.js";
import { hotTapView } from "./page-hottap.js";
import { tongView } from "./page-tong.js";
import { wellView } from "./page-well.js";
import { panel } from "./widgets.js";

/** @type {Record<string, View | undefined>} */
const views = {
  tong: tongView,
  well: wellView,
  hottap: hotTapView,
};

/** For a kind that has no view of its own. @type {View} */
const plain = { tile: (asset) => deviceTable([asset]), page: (asset, alarms) => [panel(asset.name, "full", deviceTable([asset])), alarms] };

/** @param {Asset} asset */
export const viewOf = (asset) => views[asset.kind] ?? plain;
