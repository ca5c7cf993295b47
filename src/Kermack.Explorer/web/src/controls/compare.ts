import { find, icon, iconButton, make, show } from "../dom";
import { clamp } from "../numbers";
import { limits, type Pin } from "../state/state";
import { store } from "../state/store";

const usualRuns = 10;

/** Pinned scenarios and random runs. */
export function setUpCompare(): void {
  const [pin, list] = [find("button", "pin"), find("ul", "pins")];
  const [random, runs, redraw] = [find("input", "random"), find("input", "runs"), find("button", "redraw")];
  let shown: unknown[] = [];

  pin.onclick = () => {
    const { pins, values } = store.state;
    const name = ["A", "B", "C"].find((letter) => pins.every((each) => each.name !== letter));
    if (store.model && name) store.update({ pins: [...pins, { name, text: store.model.text, values }] });
  };
  random.onchange = () => store.update({ runs: random.checked ? usualRuns : 0 });
  runs.onchange = () => {
    runs.dataset.shown = runs.value;
    store.update({ runs: clamp(Math.round(runs.valueAsNumber) || usualRuns, 1, limits.runs) });
  };
  redraw.append(icon("again"));
  redraw.onclick = () => store.update({ seed: (store.state.seed + 1) >>> 0 });

  store.listen(() => {
    const { state, model } = store;
    pin.disabled = !model || state.pins.length >= limits.pins;
    random.checked = state.runs > 0;
    runs.hidden = redraw.hidden = state.runs === 0;
    show(runs, String(state.runs));
    if (shown[0] !== state.pins || shown[1] !== model) list.replaceChildren(...state.pins.map(chip));
    shown = [state.pins, model];
  });
}

function chip(pin: Pin): HTMLElement {
  const labelOf = (name: string) => store.model?.outline.sliders.find((slider) => slider.name === name)?.label ?? name;
  const changes = Object.entries(pin.values).map(([name, value]) => `${labelOf(name)} = ${value}`);
  const words =
    [...(pin.text === store.model?.text ? [] : ["an earlier text"]), ...changes].join(", ") || "the text's own values";
  const restore = () => {
    // Its values belong to its text, so they must not be dropped as if that had been retyped.
    if (pin.text !== store.model?.text) store.model = null;
    store.update({ text: pin.text, values: pin.values });
  };
  return make(
    "li",
    {},
    make(
      "button",
      { className: "quiet", title: `Go back to ${pin.name}: ${words}`, onclick: restore },
      make("b", {}, pin.name),
      ` ${words}`,
    ),
    iconButton("close", `Unpin ${pin.name}`, () => store.update({ pins: store.state.pins.filter((each) => each !== pin) })),
  );
}
