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

type Asset = { name: string; kind: string; period_s: number };
/** An asset's page, and its tile on the overview. */
type View = { page: (asset: Asset) => Child; tile: (asset: Asset) => Child };
type Site = { site: string; units: string; assets: Asset[] };
type Session = { user?: string; role?: string; login_required: boolean };

type Update = { name: string; kind: string; age_s: number; record: LiveRecord | StoredRecord };
type Frame = { clock_s: number; site: number; alarms: number; updates: Update[]; traces: Record<string, Point[]> };

type Alarm = {
  name: string;
  alarm: string;
  state: string;
  active: boolean;
  priority: "low" | "medium" | "high" | "critical";
  value?: number;
  limit?: number;
  unit?: string;
  message?: string;
  action?: string;
  time?: string;
  shelved_until?: string;
  by?: string;
  reason?: string;
};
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

type Service = { item: string; task: string; due: boolean; due_at?: string; due_running_h?: number };
type Upkeep = { name: string; running_h: number; strokes: number; services: Service[] | null };

type DeviceHealth = { name: string; polls: number; overruns: number; errors: Record<string, number> };
type Health = {
  status: string;
  problems: string[] | null;
  uptime_s: number;
  dropped_readings: number;
  buses: { name: string; link_up: boolean; load_pct: number; devices: DeviceHealth[] | null }[];
  destinations: { name: string; connected: boolean; error?: string; backlog: number; backlog_age_s: number; sent: number }[];
  store: { size_bytes: number; cap_bytes: number; full: boolean; dropped: Record<string, number> };
};

/** A figure to show: a value, or the reason why there is none. */
type Reading = { value?: number; unit: string; reason?: string };
type Limits = { low: number; target: number; high: number };
