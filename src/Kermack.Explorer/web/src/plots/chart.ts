import { isSound, shareOf, valueAt } from "../numbers";
import type { ChartMap } from "../server/answers";
import { own, type Scale, type Sides } from "../state/state";
import { store } from "../state/store";

/** A place in a chart, in shares of its sides from the bottom left corner. */
export type Place = [number, number];

export const scalesOf = ({ window: [left, right, bottom, top], log }: ChartMap): [Scale, Scale] => [
  { min: left, max: right, log: log[0] },
  { min: bottom, max: top, log: log[1] },
];

export function placeOf(chart: ChartMap, x: number, y: number): Place {
  const [across, up] = scalesOf(chart);
  return [shareOf(across, x), shareOf(up, y)];
}

/** In the picture's pixels. */
export const pixelOf = ({ frame: [left, right, bottom, top] }: ChartMap, [x, y]: Place): [number, number] => [
  left + x * (right - left),
  bottom + y * (top - bottom),
];

export function distance(chart: ChartMap, from: Place, to: Place): number {
  const [[x1, y1], [x2, y2]] = [pixelOf(chart, from), pixelOf(chart, to)];
  return Math.hypot(x2 - x1, y2 - y1);
}

/** The chart as it will be once the last zoom has been drawn. */
export const pending = (chart: ChartMap): ChartMap => ({ ...chart, window: own(store.state.zoom, chart.id) ?? chart.window });

/** Shows the part between two corners, which may lie outside. */
export function frame(chart: ChartMap, [left, bottom]: Place, [right, top]: Place): void {
  const [across, up] = scalesOf(chart);
  const short = (scale: Scale, share: number) => Number(valueAt(scale, share).toPrecision(12));
  const window: Sides = [short(across, left), short(across, right), short(up, bottom), short(up, top)];
  if (scalesOf({ ...chart, window }).every(isSound)) store.update({ zoom: { ...store.state.zoom, [chart.id]: window } });
}

export const pan = (chart: ChartMap, x: number, y: number): void => frame(chart, [x, y], [1 + x, 1 + y]);

/** A factor below one comes closer. */
export function zoom(chart: ChartMap, [x, y]: Place, factor: number): void {
  frame(pending(chart), [x - factor * x, y - factor * y], [x + factor * (1 - x), y + factor * (1 - y)]);
}
