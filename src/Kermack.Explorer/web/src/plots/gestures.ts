import { clamp, snapped } from "../numbers";
import type { ChartMap } from "../server/answers";
import { limits, own } from "../state/state";
import { store } from "../state/store";
import { distance, pan, pending, placeOf, scalesOf, zoom, type Place } from "./chart";
import type { Plot } from "./plot";
import { axesOf, Readout } from "./readout";

/** In a figure's pixels: a press that moves less is a click, and a click this near a start removes it. */
const slip = 5;
const arrows: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

/** What a pointer and the keys do in a plot. */
export class Gestures {
  private readonly readout: Readout;
  private press: { chart: ChartMap; place: Place; isDrag: boolean } | null = null;
  private cursor = { chart: 0, place: [0.5, 0.5] as Place, isShown: false };
  private spot = 0;

  constructor(private readonly plot: Plot) {
    const { surface } = plot;
    this.readout = new Readout(plot);
    surface.onpointerdown = (event) => this.begin(event);
    surface.onpointermove = (event) => this.move(event);
    surface.onpointerup = () => {
      if (this.press && !this.press.isDrag) this.start(this.press.chart, this.press.place);
      this.press = null;
    };
    surface.onpointercancel = () => (this.press = null);
    surface.onpointerleave = surface.onblur = () => this.hide();
    surface.onkeydown = (event) => this.key(event);
    surface.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    plot.followers.push(() => this.reread());
  }

  private begin(event: PointerEvent): void {
    const found = this.plot.locate(event);
    if (!found || event.button !== 0 || (event.target as Element).closest("button, .marker")) return;
    this.press = { ...found, isDrag: false };
    this.plot.surface.setPointerCapture(event.pointerId);
  }

  private move(event: PointerEvent): void {
    const { press } = this;
    const found = this.plot.locate(event, press?.chart);
    if (!found || (!press && (event.buttons !== 0 || (event.target as Element).closest("button")))) {
      this.hide();
    } else if (!press) {
      this.point(this.plot.charts.indexOf(found.chart), found.place);
    } else if ((press.isDrag ||= distance(press.chart, press.place, found.place) > slip)) {
      this.hide();
      pan(press.chart, press.place[0] - found.place[0], press.place[1] - found.place[1]);
    }
  }

  /** Where the page itself scrolls, the wheel is left to it, and a pinch or Ctrl zooms. */
  private wheel(event: WheelEvent): void {
    const found = this.plot.locate(event);
    if (!found || (!event.ctrlKey && document.documentElement.scrollHeight > innerHeight + 1)) return;
    event.preventDefault();
    zoom(found.chart, found.place, Math.exp(clamp(event.deltaY * (event.ctrlKey || event.deltaMode ? 0.01 : 0.002), -0.3, 0.3)));
  }

  private key(event: KeyboardEvent): void {
    const { charts, surface } = this.plot;
    const { place } = this.cursor;
    const index = Math.min(this.cursor.chart, charts.length - 1);
    const [chart, arrow] = [charts[index], own(arrows, event.key)];
    if (!chart || event.target !== surface || event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && event.shiftKey) pan(pending(chart), arrow[0] / 10, arrow[1] / 10);
    else if (arrow) this.step(index, [place[0] + arrow[0] / 50, place[1] + arrow[1] / 50]);
    else if (event.key === "+" || event.key === "=") zoom(chart, place, 0.8);
    else if (event.key === "-") zoom(chart, place, 1.25);
    else if (event.key === "0") this.plot.reset();
    else if (event.key === "Enter" || event.key === " ") this.start(chart, place);
    else if (event.key.toLowerCase() === "e") this.visit(index, chart);
    else return;
    event.preventDefault();
  }

  /** Past the side of one chart, the cursor enters the next. */
  private step(index: number, [x, y]: Place): void {
    const next = clamp(index + Math.floor(x / 1.001), 0, this.plot.charts.length - 1);
    this.point(next, [next === index ? x : next > index ? 0 : 1, y]);
  }

  private visit(index: number, chart: ChartMap): void {
    const spot = chart.spots[this.spot++ % chart.spots.length];
    if (spot) this.point(index, placeOf(chart, spot.x ?? (chart.window[0] + chart.window[1]) / 2, spot.y));
  }

  private point(chart: number, [x, y]: Place): void {
    this.cursor = { chart, place: [clamp(x, 0, 1), clamp(y, 0, 1)], isShown: true };
    this.reread();
  }

  private reread(): void {
    const chart = this.plot.charts[this.cursor.chart];
    if (this.cursor.isShown && chart) this.readout.show(chart, this.cursor.place);
  }

  private hide(): void {
    if (this.cursor.isShown) this.readout.hide();
    this.cursor.isShown = false;
  }

  /** Starts a trajectory, or removes the one that starts there. Past the limit, the oldest goes. */
  private start(chart: ChartMap, at: Place): void {
    const { view } = this.plot;
    if (view === "time" || view === "diagram") return;
    const place: Place = [clamp(at[0], 0, 1), clamp(at[1], 0, 1)];
    const [[across, up], [xName, yName], { starts }] = [scalesOf(chart), axesOf(view), store.state];
    const [x, y] = [Number(snapped(across, place[0])), Number(snapped(up, place[1]))];
    const hit = starts.find(
      (start) => distance(chart, place, placeOf(chart, own(start, xName) ?? NaN, own(start, yName) ?? NaN)) <= slip,
    );
    const start = view === "rate" ? { t: 0, [xName]: x } : { [xName]: x, [yName]: y };
    store.update({ starts: hit ? starts.filter((each) => each !== hit) : [...starts, start].slice(-limits.starts) });
  }
}
