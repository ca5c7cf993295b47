import { find, make } from "../dom";
import { attempt } from "../notices";
import type { Outline } from "../server/answers";
import { store } from "../state/store";
import { fetchFile } from "./downloads";
import { SliderRow } from "./slider";

/** More would slow a drag, and nobody would scroll to them. */
const mostShown = 60;
const fewestForFilter = 13;

export function setUpSliders(): void {
  const [list, filter, reset, write] = [
    find("div", "sliders"),
    find("input", "filter"),
    find("button", "reset"),
    find("button", "write"),
  ];
  let outline: Outline | undefined;
  let rows: SliderRow[] = [];

  function build(): void {
    const wanted = filter.value.trim().toLowerCase();
    const all = outline?.sliders ?? [];
    const found = all.filter(({ name, label, meaning }) =>
      [name, label, meaning].some((words) => words?.toLowerCase().includes(wanted)),
    );
    rows = found.slice(0, mostShown).map((slider) => new SliderRow(slider));
    filter.hidden = all.length < fewestForFilter && wanted === "";
    list.replaceChildren(
      ...rows.map((row) => row.element),
      ...(found.length > mostShown ? [make("p", {}, `${found.length - mostShown} more. Find them by name.`)] : []),
    );
    rows
      .find((row, k) => k > 0 && row.slider.isInitial && !rows[k - 1]?.slider.isInitial)
      ?.element.classList.add("first-initial");
  }

  store.listen(() => {
    if (outline !== store.model?.outline) {
      outline = store.model?.outline;
      build();
    }

    for (const row of rows) row.refresh();
    reset.disabled = Object.keys(store.state.values).length === 0;
    write.disabled = reset.disabled || store.model?.text !== store.state.text;
  });
  filter.oninput = () => {
    build();
    store.update();
  };
  reset.onclick = () => store.update({ values: {} });
  write.onclick = () =>
    attempt("write", async () => {
      const asked = store.state;
      const text = await (await fetchFile("model")).text();
      if (store.state.text !== asked.text || store.state.values !== asked.values) return;

      // The sliders keep their ranges, so nothing moves.
      const ranges = Object.fromEntries(
        rows.filter(({ slider }) => slider.name in asked.values).map(({ slider }) => [slider.name, store.rangeOf(slider)]),
      );
      store.update({ text, ranges: { ...store.state.ranges, ...ranges } });
    });
}
