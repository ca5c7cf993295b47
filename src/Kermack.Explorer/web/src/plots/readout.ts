import { find, make } from "../dom";
import { snapped, valueAt, written } from "../numbers";
import type { ChartMap } from "../server/answers";
import { store } from "../state/store";
import { distance, placeOf, scalesOf, type Place } from "./chart";
import type { Plot } from "./plot";

/** In a figure's pixels. */
const reach = 11;
const mostLines = 14;

interface Reading {
  place: Place;
  lines: (Node | string)[];
  /** Whether it is of every curve at one value across. */
  isColumn?: boolean;
}

/** The names on a view's two axes, as the model writes them. */
export function axesOf(view: string): [string, string] {
  const [line, [x = "", y = ""]] = [store.model?.outline.line ?? "", store.axes];
  const names: Record<string, [string, string]> = {
    phase: [x, y],
    rate: [line, `${line}′`],
    field: ["t", line],
    diagram: [store.varied?.label ?? "", "height"],
  };
  return names[view] ?? ["t", "value"];
}

/** The crosshair of one plot, and the words beside it. */
export class Readout {
  private readonly box = find("div", "readout");
  private readonly cross = make("div", { className: "cross", hidden: true });

  constructor(private readonly plot: Plot) {
    plot.surface.append(this.cross);
  }

  show(chart: ChartMap, at: Place): void {
    const { place, lines, isColumn } = this.read(chart, at);
    const [[x, y], [, top], [, bottom]] = [
      this.plot.offsetOf(chart, place),
      this.plot.offsetOf(chart, [0, 1]),
      this.plot.offsetOf(chart, [0, 0]),
    ];
    this.cross.className = isColumn ? "column" : "cross";
    this.cross.style.cssText = `left:${x}px;top:${isColumn ? top : y}px;${isColumn ? `height:${bottom - top}px` : ""}`;
    this.box.replaceChildren(...lines.map((line) => make("div", {}, line)));
    this.box.hidden = this.cross.hidden = false;
    const [corner, { width, height }] = [this.plot.surface.getBoundingClientRect(), this.box.getBoundingClientRect()];
    const left = corner.left + x + (corner.left + x + width + 24 > innerWidth ? -width - 14 : 14);
    this.box.style.translate = `${Math.max(4, left)}px ${Math.max(4, corner.top + y - height - 10)}px`;
  }

  hide(): void {
    this.box.hidden = this.cross.hidden = true;
  }

  private read(chart: ChartMap, at: Place): Reading {
    const [[across, up], [xName, yName]] = [scalesOf(chart), axesOf(this.plot.view)];
    const spots = chart.spots.map(({ x, y, lines }) => ({
      place: placeOf(chart, x ?? valueAt(across, at[0]), y),
      lines: lines.map((line, k) => (k === 0 ? make("b", {}, line) : line)),
    }));
    const spot = nearest(spots, ({ place }) => distance(chart, place, at));
    if (spot && distance(chart, spot.place, at) < reach) return spot;

    const curves = chart.curves.filter(({ x }) => x.length > 0);
    if (this.plot.view === "time" && curves.length > 0) return column(chart, curves, at);
    const points = curves.flatMap(({ name, x, y }) => x.map((value, k) => ({ name, x: value, y: y[k] ?? NaN })));
    const point = nearest(points, ({ x, y }) => distance(chart, placeOf(chart, x, y), at));
    if (point && distance(chart, placeOf(chart, point.x, point.y), at) < reach) {
      return {
        place: placeOf(chart, point.x, point.y),
        lines: [make("b", {}, point.name), `${written(point.y)} at ${xName} = ${written(point.x)}`],
      };
    }

    return { place: at, lines: [`${xName} = ${snapped(across, at[0])}, ${yName} = ${snapped(up, at[1])}`] };
  }
}

/** The current run's nearest sample gives the time, so its values are the solver's own. Other runs are read between samples. */
function column(chart: ChartMap, curves: ChartMap["curves"], at: Place): Reading {
  const wanted = valueAt(scalesOf(chart)[0], at[0]);
  const time = nearest(curves.at(-1)?.x ?? [], (x) => Math.abs(x - wanted)) ?? wanted;
  const lines = curves.slice(-mostLines).flatMap(({ name, colour, x, y }) => {
    const k = x.findIndex((each) => each >= time);
    const [x1, y1, x0 = x1, y0 = y1] = [x[k], y[k], x[k - 1], y[k - 1]];
    if (x1 === undefined || y1 === undefined || x0 === undefined || y0 === undefined) return [];
    const swatch = make("i");
    swatch.style.background = colour;
    return [
      make(
        "span",
        {},
        swatch,
        `${name} = ${x1 === time ? written(y1) : written(y0 + ((y1 - y0) * (time - x0)) / (x1 - x0 || 1), 3)}`,
      ),
    ];
  });
  return { place: [placeOf(chart, time, 1)[0], at[1]], lines: [make("b", {}, `t = ${written(time)}`), ...lines], isColumn: true };
}

function nearest<T>(items: T[], distanceOf: (item: T) => number): T | undefined {
  let [best, least]: [T | undefined, number] = [undefined, Infinity];
  for (const item of items) {
    const away = distanceOf(item);
    if (away < least) [best, least] = [item, away];
  }

  return best;
}
