// The HTTP API's bodies, as the console reads them.

/** Fields whose keys end in their unit. */
type Fields = { readonly [key: string]: unknown };
type Curve = { t_s: number[] } & { readonly [key: string]: (number | null)[] };
type Point = [x: number, y: number | null];
type Child = Node | string | false | null | undefined | Child[];

type LiveRecord = { values: Fields; bad: Record<string, string> };
type StoredRecord = Fields & {
  id: string;
  time: string;
  verdict?: string;
  doubt?: string;
  connection?: string;
  diagnosis?: string;
  evidence?: string;
  warning?: string;
  balance_advice?: string;
  balance_estimated?: boolean;
  spm?: number;
  trace?: Curve;
  points?: Curve;
};

type Asset = { name: string; kind: string; period_s: number; devices?: string[]; bus?: string };
/** An asset's page, which puts the panel of its alarms below what must not move, and its tile on the overview. */
type View = { page: (asset: Asset, alarms: Child) => Child; tile: (asset: Asset) => Child };
type Site = { site: string; units: string; assets: Asset[] };
type Session = { user?: string; role?: string; login_required: boolean; ended?: string };

/** A text of the daemon without its English. */
type Coded = { code?: string; values?: Record<string, string | Coded> };

type Update = { name: string; kind: string; age_s: number; record: LiveRecord | StoredRecord };
type Frame = { clock_s: number; site: number; alarms: number; updates: Update[]; traces: Record<string, Point[]> };

type Priority = "low" | "medium" | "high" | "critical";
type Alarm = {
  name: string;
  alarm: string;
  state: string;
  active: boolean;
  priority: Priority;
  value?: number;
  limit?: number;
  present_limit?: number;
  unit?: string;
  message?: string;
  message_code?: string;
  message_values?: string;
  action?: string;
  action_code?: string;
  action_values?: string;
  occurrence_id?: string;
  occurrences?: number;
  time?: string;
  shelved_until?: string;
  by?: string;
  reason?: string;
};
type AlarmEvent = Alarm & { id: string; event: string; time: string };
type AlarmCount = { name: string; alarm: string; count: number };
type AlarmStats = {
  per_10_min: number;
  peak_10_min: number;
  floods: unknown[] | null;
  chattering: unknown[] | null;
  stale: unknown[] | null;
  most_frequent: AlarmCount[] | null;
};

type Choice = Fields & { name: string; description: string };
type Tong = Fields & { connection: string; choices: Choice[] | null };

type Service = {
  item: string;
  task: string;
  due: boolean;
  due_at?: string;
  due_on?: string;
  due_running_h?: number;
  done_by?: string;
  done_at?: string;
  can_undo?: boolean;
};
type Upkeep = { name: string; running_h: number; strokes: number; services: Service[] | null; done?: Service[] | null };

type DeviceHealth = { name: string; dead?: boolean; polls: number; overruns: number; errors: Record<string, number> };
type Health = {
  time: string;
  status: string;
  problems: string[] | null;
  problem_codes?: Coded[] | null;
  uptime_s: number;
  dropped_readings: number;
  buses: { name: string; link_up: boolean; load_pct: number; devices: DeviceHealth[] | null }[];
  destinations: { name: string; connected: boolean; error?: string; error_code?: import("./static/i18n.js").Coded; backlog: number; backlog_age_s: number; sent: number }[];
  store: { size_bytes: number; cap_bytes: number; full: boolean; dropped: Record<string, number> };
};

/** A figure to show: a value, or the reason why there is none. */
type Reading = { value?: number; unit: string; reason?: string; decimals?: number };
/** What a value must keep within. */
type Bounds = { low?: number; high?: number };
type Limits = { low: number; target: number; high: number };
