export interface Scale {
  min: number;
  max: number;
  log: boolean;
}

export interface Pin {
  name: string;
  text: string;
  values: Record<string, string>;
}

/** Left, right, bottom and top. */
export type Sides = [number, number, number, number];

/** Everything that a link holds. Stored links depend on these names and meanings: see docs/explorer.md before changing one. */
export interface State {
  text: string;
  name: string;
  values: Record<string, string>;
  ranges: Record<string, Scale>;
  until: number | null;
  series: string[] | null;
  logTime: boolean;
  axes: string[] | null;
  against: string | null;
  height: string | null;
  starts: Record<string, number>[];
  pins: Pin[];
  runs: number;
  seed: number;
  zoom: Record<string, Sides>;
  expanded: string | null;
  present: boolean;
}

export const blank: State = {
  text: "",
  name: "model",
  values: {},
  ranges: {},
  until: null,
  series: null,
  logTime: false,
  axes: null,
  against: null,
  height: null,
  starts: [],
  pins: [],
  runs: 0,
  seed: 1,
  zoom: {},
  expanded: null,
  present: false,
};

export const limits = { starts: 24, pins: 3, runs: 100 };

/** A model may have a parameter called "constructor". */
export const own = <T>(record: Record<string, T>, key: string): T | undefined =>
  Object.hasOwn(record, key) ? record[key] : undefined;

export const without = <T>(record: Record<string, T>, drops: (key: string) => boolean): Record<string, T> =>
  Object.fromEntries(Object.entries(record).filter(([key]) => !drops(key)));
