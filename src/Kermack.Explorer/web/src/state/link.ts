import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { blank, type State } from "./state";

const mostBytes = 1 << 20;

type Test = (value: unknown) => boolean;
const text: Test = (value) => typeof value === "string";
const flag: Test = (value) => typeof value === "boolean";
const number: Test = Number.isFinite;
const count: Test = (value) => typeof value === "number" && value >>> 0 === value;
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const maybe =
  (test: Test): Test =>
  (value) =>
    value === null || test(value);
const list =
  (test: Test, length?: number): Test =>
  (value) =>
    Array.isArray(value) && value.every(test) && value.length === (length ?? value.length);
const map =
  (test: Test): Test =>
  (value) =>
    isRecord(value) && Object.values(value).every(test);
const shape =
  (tests: Record<string, Test>): Test =>
  (value) =>
    isRecord(value) && Object.entries(tests).every(([key, test]) => test(value[key]));

const members: Record<keyof State, Test> = {
  text,
  name: text,
  values: map(text),
  ranges: map(shape({ min: number, max: number, log: flag })),
  until: maybe(number),
  series: maybe(list(text)),
  logTime: flag,
  axes: maybe(list(text, 2)),
  against: maybe(text),
  height: maybe(text),
  starts: list(map(number)),
  pins: list(shape({ name: text, text, values: map(text) })),
  runs: count,
  seed: count,
  zoom: map(list(number, 4)),
  expanded: maybe(text),
  present: flag,
};
const keys = Object.keys(members) as (keyof State)[];

/** "#v1." and then the state, less its defaults, as JSON in raw DEFLATE in base64url. */
export function encode(state: State): string {
  const changed = keys.filter((key) => key === "text" || JSON.stringify(state[key]) !== JSON.stringify(blank[key]));
  const bytes = deflateSync(strToU8(JSON.stringify(Object.fromEntries(changed.map((key) => [key, state[key]])))));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v1.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export function decode(hash: string): State {
  const [, version, body = ""] = /^#v(\d+)\.(.*)$/.exec(hash) ?? [];
  if (version !== undefined && version !== "1") {
    throw new Error(`This link has format ${version}, and this Kermack reads format 1. Update Kermack to open it.`);
  }

  const found = unpack(body);
  if (!isRecord(found) || !("text" in found)) {
    throw new Error("This link is damaged, or holds more than 1 MB. Check that the whole of it was copied.");
  }

  const given = keys.filter((key) => key in found);
  const wrong = given.find((key) => !members[key](found[key]));
  if (wrong) throw new Error(`This link is damaged: its "${wrong}" has the wrong form.`);
  return { ...blank, ...Object.fromEntries(given.map((key) => [key, found[key]])) };
}

function unpack(body: string): unknown {
  try {
    const bytes = Uint8Array.from(atob(body.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
    return bytes.length > mostBytes ? null : JSON.parse(strFromU8(inflateSync(bytes, { out: new Uint8Array(mostBytes) })));
  } catch {
    return null;
  }
}
