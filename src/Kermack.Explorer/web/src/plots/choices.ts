import { make, show } from "../dom";
import { read, written } from "../numbers";
import type { Outline } from "../server/answers";
import { without, type State } from "../state/state";
import { store } from "../state/store";
import type { Plot } from "./plot";

type Options = (outline: Outline) => { name: string; label: string }[];

/** More names than this go into a menu. */
const mostChips = 7;

/** A choice that changes what the axes mean, so that the old window is of no use. */
function choose(plot: Plot, changes: Partial<State>): void {
  plot.charts = [];
  store.update({ ...changes, zoom: without(store.state.zoom, (id) => id.startsWith(plot.view)) });
}

function picker(label: string, options: Options, current: () => string | undefined, pick: (name: string) => void): HTMLElement {
  const select = make("select", { ariaLabel: label, title: label, onchange: () => pick(select.value) });
  let outline: Outline | undefined;
  store.listen(() => {
    if (store.model && outline !== store.model.outline) {
      outline = store.model.outline;
      select.replaceChildren(...options(outline).map(({ name, label }) => make("option", { value: name }, label)));
    }

    if (select.value !== current()) select.value = current() ?? "";
  });
  return select;
}

export function addTrajectoryTools(plot: Plot): void {
  const hint = make("span", { className: "hint" }, "Click to start a trajectory");
  const clear = make(
    "button",
    { className: "quiet", ariaLabel: "Clear trajectories", onclick: () => store.update({ starts: [] }) },
    "Clear",
  );
  plot.tools.append(hint, clear);
  store.listen(() => (hint.hidden = !(clear.hidden = store.state.starts.length === 0)));
}

export function addAxes(plot: Plot): void {
  const axis = (k: number, label: string) =>
    picker(
      label,
      ({ states }) => states,
      () => store.axes[k],
      (name) => choose(plot, { axes: store.axes.includes(name) ? store.axes.toReversed() : store.axes.with(k, name) }),
    );
  plot.tools.append(axis(1, "Vertical axis"), "against", axis(0, "Horizontal axis"));
}

export function addDiagramAxes(plot: Plot): void {
  const height = () => store.model?.outline.states.find(({ name }) => name === store.state.height)?.name ?? "";
  const redraw = (changes: Partial<State>) => {
    plot.fail("");
    choose(plot, changes);
  };
  plot.tools.append(
    picker(
      "State on the diagram",
      ({ states }) => [{ name: "", label: "auto" }, ...states],
      height,
      (name) => redraw({ height: name || null }),
    ),
    "against",
    picker(
      "Value that the diagram varies",
      ({ sliders }) => sliders,
      () => store.varied?.name,
      (against) => redraw({ against }),
    ),
  );
}

/** `fittingSpan` gives the time that shows the current values well. */
export function addTimeTools(plot: Plot, fittingSpan: () => number | null): void {
  const until = make("input", { className: "until", ariaLabel: "End time" });
  const log = make(
    "button",
    { className: "quiet", ariaLabel: "Logarithmic time series", onclick: () => choose(plot, { logTime: !store.state.logTime }) },
    "log",
  );
  const fit = make(
    "button",
    { className: "quiet", title: "Choose a time that suits these values", onclick: () => choose(plot, { until: fittingSpan() }) },
    "Fit",
  );
  until.onchange = () => {
    until.dataset.shown = until.value;
    choose(plot, { until: read(until.value) > 0 ? read(until.value) : null });
  };
  plot.tools.append(seriesChips(plot), log, make("label", {}, "until", until), fit);
  store.listen(() => {
    log.ariaPressed = String(store.state.logTime);
    show(until, store.model ? written(store.state.until ?? store.model.outline.span, 6) : "");
  });
}

function seriesChips(plot: Plot): HTMLElement {
  const holder = make("div", { className: "series" });
  let outline: Outline | undefined;
  let buttons: HTMLButtonElement[] = [];
  const all = () => [...(outline?.states ?? []), ...(outline?.outputs ?? [])];
  const shown = () => {
    const chosen = all().filter(({ name }) => store.state.series?.includes(name));
    return (chosen.length > 0 ? chosen : all().filter(({ usual }) => usual)).map(({ name }) => name);
  };
  const toggle = (name: string) => {
    const series = shown().includes(name) ? shown().filter((each) => each !== name) : [...shown(), name];
    choose(plot, { series: series.length > 0 ? series : null });
  };
  store.listen(() => {
    if (outline !== store.model?.outline) {
      outline = store.model?.outline;
      buttons = all().map(({ name, label, colour, darkColour }) => {
        const button = make(
          "button",
          { className: "chip", value: name, ariaLabel: `Show ${label}`, onclick: () => toggle(name) },
          label,
        );
        button.style.cssText = `--light:${colour};--dark:${darkColour}`;
        return button;
      });
      holder.replaceChildren(
        ...(buttons.length > mostChips
          ? [
              make(
                "details",
                { className: "menu" },
                make("summary", { className: "quiet" }, "Curves"),
                make("div", {}, ...buttons),
              ),
            ]
          : buttons.length > 1
            ? buttons
            : []),
      );
    }

    const names = new Set(shown());
    for (const button of buttons) button.ariaPressed = String(names.has(button.value));
  });
  return holder;
}
