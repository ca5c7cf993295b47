import type { Scale } from "./state/state";

/** A number in so many significant digits, as the model language reads it. */
export function written(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return rounded.toExponential().replace("e+", "e");
  return String(size >= 10 ** digits ? Math.round(value) : rounded);
}

/** NaN unless it is a number or a simple fraction. */
export function read(text: string): number {
  const parts = text
    .replace("−", "-")
    .split("/")
    .map((part) => (part.trim() === "" ? NaN : Number(part)));
  const [above = NaN, below = 1] = parts;
  return parts.length <= 2 && Number.isFinite(above / below) ? above / below : NaN;
}

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export function valueAt({ min, max, log }: Scale, share: number): number {
  return log ? min * (max / min) ** share : min + (max - min) * share;
}

export function shareOf({ min, max, log }: Scale, value: number): number {
  return log ? Math.log(Math.max(value, 0) / min) / Math.log(max / min) : (value - min) / (max - min);
}

/** The value with no more digits than a thousandth of the scale can tell. Short decimals also keep exact algebra quick. */
export function snapped(scale: Scale, share: number): string {
  const value = valueAt(scale, share);
  const step = 10 ** Math.floor(Math.log10(Math.abs(valueAt(scale, share + 0.002) - value) * 1.0001));
  return written(Math.round(value / step) * step, 14);
}

export function isSound({ min, max, log }: Scale): boolean {
  return min >= -1e300 && max <= 1e300 && max - min > 1e-300 + 1e-11 * Math.abs(max) && (!log || min > 0);
}
