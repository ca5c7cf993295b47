import { figureNames, figuresShown } from "../controls/downloads";
import { iconButton, make, withMarkup } from "../dom";
import type { ChartMap, Picture } from "../server/answers";
import { without } from "../state/state";
import { store } from "../state/store";
import { pixelOf, zoom, type Place } from "./chart";
import { Fade } from "./fade";

/** The size of type in a figure, in its own pixels. Figures are magnified to match the page's. */
const figureType = 13.5;

/** One view: its heading and tools, and the picture that the server drew last. */
export class Plot {
  readonly element: HTMLElement;
  readonly heading: HTMLElement;
  readonly tools = make("div", { className: "tools" });
  readonly surface = make("div", { className: "surface", tabIndex: 0, role: "application" });
  charts: ChartMap[] = [];

  /** In the figure's pixels; null while it is hidden. */
  size: [number, number] | null = null;

  /** Counts the resets, each of which calls for a new picture. */
  resets = 0;

  /** Called after each new picture. */
  readonly followers: (() => void)[] = [];

  private readonly picture = make("div", { className: "picture" });
  private readonly fade = new Fade(this.picture);
  private readonly warning = make("p", { className: "warning" });
  private magnification = 1;

  constructor(readonly view: string) {
    const name = figureNames[view] ?? view;
    const zoomAll = (factor: number) =>
      this.charts.forEach((chart) =>
        zoom(chart, [view === "time" || view === "field" ? 0 : 0.5, view === "time" && !chart.log[1] ? 0 : 0.5], factor),
      );
    const reset = iconButton("reset", "Reset the view", () => this.reset());
    const expand = iconButton("expand", "Fill the page", () =>
      store.update({ expanded: store.state.expanded === view ? null : view }),
    );
    this.heading = make("h2", {}, name);
    this.surface.ariaLabel = `${name}. Arrow keys read values, plus and minus zoom.`;
    this.surface.append(
      this.picture,
      this.warning,
      make(
        "div",
        { className: "zoom" },
        iconButton("plus", "Zoom in", () => zoomAll(1 / 1.5)),
        iconButton("minus", "Zoom out", () => zoomAll(1.5)),
        reset,
      ),
    );
    this.element = make(
      "section",
      { id: view, className: "panel plot", ariaLabel: name },
      make("header", {}, this.heading, this.tools, expand),
      this.surface,
    );
    new ResizeObserver(() => this.measure()).observe(this.surface);
    store.listen(() => {
      const expanded = figuresShown().find((each) => each === store.state.expanded);
      this.element.hidden = !figuresShown().includes(view) || (expanded ?? view) !== view;
      this.element.classList.toggle(
        "zoomed",
        Object.keys(store.state.zoom).some((id) => id.startsWith(view)),
      );
      expand.ariaPressed = String(expanded === view);
    });
  }

  /** Whether what it shows is behind the state. */
  set isStale(isStale: boolean) {
    this.element.ariaBusy = String(isStale);
    this.fade.mark(isStale);
  }

  show({ svg, title, caption, charts, warnings }: Picture): void {
    if (svg === null) this.picture.replaceChildren();
    else withMarkup(this.picture, svg);
    this.fade.clear();
    this.charts = charts;
    this.heading.textContent = title || (figureNames[this.view] ?? "");
    this.heading.title = this.surface.ariaDescription = caption;
    this.warning.textContent = this.warning.title = warnings.join(" ");
    for (const follow of this.followers) follow();
  }

  fail(message: string): void {
    this.show({ svg: null, title: "", caption: "", charts: [], warnings: message ? [message] : [] });
    this.isStale = false;
  }

  /** Drops the zoom, and lets the axes fit the curves afresh. */
  reset(): void {
    this.charts = [];
    this.resets++;
    store.update({ zoom: without(store.state.zoom, (id) => id.startsWith(this.view)) });
  }

  /** The chart under a pointer, or the place of the pointer in a given chart. */
  locate(event: MouseEvent, only?: ChartMap): { chart: ChartMap; place: Place } | undefined {
    const { left, top } = this.surface.getBoundingClientRect();
    const [x, y] = [(event.clientX - left) / this.magnification, (event.clientY - top) / this.magnification];
    return (only ? [only] : this.charts)
      .map((chart) => {
        const [west, east, south, north] = chart.frame;
        return { chart, place: [(x - west) / (east - west), (y - south) / (north - south)] as Place };
      })
      .find(({ place }) => only !== undefined || place.every((share) => share > -0.03 && share < 1.03));
  }

  /** From the surface's corner, in the page's pixels. */
  offsetOf(chart: ChartMap, place: Place): [number, number] {
    const [x, y] = pixelOf(chart, place);
    return [x * this.magnification, y * this.magnification];
  }

  private measure(): void {
    const { width, height } = this.surface.getBoundingClientRect();
    const type = parseFloat(getComputedStyle(this.surface).fontSize);
    const across = Math.max(200, Math.round((width * figureType) / type));
    this.magnification = width / across;
    this.size = width > 0 ? [across, Math.floor(height / this.magnification)] : null;
    store.update();
  }
}
