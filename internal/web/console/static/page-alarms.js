import { alarmList, heading } from "./alarm-list.js";
import { silencedAlarms, standingAlarms } from "./alarm-state.js";
import { alarmStats } from "./data.js";
import { number } from "./format.js";
import { t } from "./i18n.js";
import { fact, figures, panel, table } from "./widgets.js";

/** @param {AlarmStats} s */
const performancePanels = (s) => [
  panel(t("Performance, last 24 hours"), "", figures(
    fact(t("Alarms per 10 min"), number(s.per_10_min, 2)),
    fact(t("Worst 10 min"), number(s.peak_10_min)),
    fact(t("Floods"), number(s.floods?.length ?? 0)),
    fact(t("Chattering"), number(s.chattering?.length ?? 0)),
    fact(t("Standing over 24 h"), number(s.stale?.length ?? 0)))),
  panel(t("Most frequent"), "", table([t("Alarms"), t("Count")],
    (s.most_frequent ?? []).map((a) => [heading(a), number(a.count)]))),
];

export function alarmsPage() {
  const silenced = silencedAlarms(), stats = alarmStats();
  return [
    panel(t("Alarms"), "full", alarmList(standingAlarms())),
    silenced.length > 0 && panel(t("Shelved, suppressed and out of service"), "full", alarmList(silenced)),
    stats && performancePanels(stats),
  ];
}
