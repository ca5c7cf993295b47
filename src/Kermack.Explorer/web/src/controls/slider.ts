import { iconButton, make, show, withMarkup } from "../dom";
import { dismiss, notify } from "../notices";
import { clamp, isSound, read, shareOf, snapped, written } from "../numbers";
import type { Slider } from "../server/answers";
import { own, without, type Scale } from "../state/state";
import { store } from "../state/store";

const places = 1000;
const arrows: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** The ends of a range have little room. */
function brief(end: number): string {
  const plain = written(end, 10);
  return plain.length > 5 && plain.includes("000") ? end.toExponential().replace("e+", "e") : plain;
}

/** An arrow key moves a slider by a hundredth of its range, or with Shift by a tenth of that. */
export function nudge(slider: Slider, event: KeyboardEvent): void {
  const direction = own(arrows, event.key);
  if (!direction) return;
  event.preventDefault();
  const range = store.rangeOf(slider);
  const share = clamp(shareOf(range, store.valueOf(slider)), 0, 1);
  store.set(slider.name, snapped(range, clamp(share + direction * (event.shiftKey ? 0.002 : 0.01), 0, 1)));
}

/** One parameter or initial value: its number, its slider and the slider's range. */
export class SliderRow {
  readonly element: HTMLElement;
  private readonly track = make("input", { type: "range", min: "0", max: String(places) });
  private readonly box = make("input", { className: "value", spellcheck: false });
  private readonly ends = { min: make("input", { className: "end" }), max: make("input", { className: "end" }) };
  private readonly log = make("button", { className: "log quiet", title: "Logarithmic scale" }, "log");
  private readonly undo: HTMLElement;

  constructor(readonly slider: Slider) {
    const { name, label, meaning, unit } = slider;
    const { track, box, ends, log } = this;
    [track.ariaLabel, box.ariaLabel, log.ariaLabel] = [label, `${label}, value`, `${label}, logarithmic`];
    [ends.min.ariaLabel, ends.max.ariaLabel] = [`${label}, least`, `${label}, most`];
    ends.min.title = ends.max.title = "Type to change the range";
    track.oninput = () => store.set(name, snapped(store.rangeOf(slider), track.valueAsNumber / places));
    track.onkeydown = (event) => nudge(slider, event);
    box.onchange = () => this.enter(box.value.trim());
    for (const end of ["min", "max"] as const) ends[end].onchange = () => this.rescale({ [end]: read(ends[end].value) });
    log.onclick = () => {
      const { min, max, log } = store.rangeOf(slider);
      this.rescale({ log: !log, min: min > 0 ? min : Number((max / 1000).toPrecision(1)) });
    };
    this.undo = iconButton("reset", `Reset ${label}`, () => this.enter(""));
    const about = [meaning, unit && `(${unit})`].filter(Boolean).join(" ");
    this.element = make(
      "div",
      { className: "slider" },
      make(
        "div",
        {},
        withMarkup(make("span", { className: "name" }), slider.math),
        make("span", { className: "meaning", title: about }, about),
        this.undo,
        box,
      ),
      make("div", {}, ends.min, track, ends.max, log),
    );
  }

  refresh(): void {
    const [range, value, typed] = [
      store.rangeOf(this.slider),
      store.valueOf(this.slider),
      own(store.state.values, this.slider.name),
    ];
    const share = clamp(shareOf(range, value), 0, 1);
    this.track.value = String(Math.round(places * share));
    this.track.style.setProperty("--share", String(share));
    this.track.ariaValueText = written(value);
    show(this.box, typed ?? written(value));
    show(this.ends.min, brief(range.min));
    show(this.ends.max, brief(range.max));
    this.log.ariaPressed = String(range.log);
    this.undo.hidden = typed === undefined;
  }

  /** The server reads what is typed, so it may be a formula or have a unit. The range grows to hold it. */
  private enter(text: string): void {
    const { name } = this.slider;
    const [range, value] = [store.rangeOf(this.slider), read(text)];
    const grown = {
      min: Math.min(range.min, value),
      max: value > range.max ? Number((1.5 * value).toPrecision(2)) : range.max,
      log: range.log,
    };
    const isOutside = (value > range.max || (value < range.min && range.min !== 0)) && isSound(grown);
    this.box.dataset.shown = this.box.value;
    store.update({
      values: text === "" ? without(store.state.values, (key) => key === name) : { ...store.state.values, [name]: text },
      ranges: isOutside ? { ...store.state.ranges, [name]: grown } : store.state.ranges,
    });
  }

  private rescale(changes: Partial<Scale>): void {
    const range = { ...store.rangeOf(this.slider), ...changes };
    for (const end of Object.values(this.ends)) end.dataset.shown = end.value;
    if (isSound(range)) {
      dismiss("range");
      const isVaried = store.varied === this.slider;
      store.update({
        ranges: { ...store.state.ranges, [this.slider.name]: range },
        zoom: without(store.state.zoom, (id) => isVaried && id === "diagram0"),
      });
    } else {
      notify(
        "range",
        `The range of ${this.slider.label} needs two numbers, the lower one first${range.log ? " and above zero" : ""}.`,
      );
      this.refresh();
    }
  }
}
