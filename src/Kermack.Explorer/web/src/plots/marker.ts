import { nudge } from "../controls/slider";
import { make } from "../dom";
import { clamp, shareOf, snapped, valueAt, written } from "../numbers";
import { store } from "../state/store";
import { scalesOf } from "./chart";
import type { Plot } from "./plot";

/** The current value on the bifurcation diagram. It is a second handle on that value's slider. */
export function addMarker(plot: Plot): void {
  const flag = make("span");
  const marker = make("div", { className: "marker", role: "slider", tabIndex: 0, hidden: true }, flag);
  plot.surface.append(marker);

  function place(): void {
    const [[chart], slider] = [plot.charts, store.varied];
    const share = chart && slider ? shareOf(scalesOf(chart)[0], store.valueOf(slider)) : NaN;
    marker.hidden = !(share >= -1e-9 && share <= 1 + 1e-9);
    if (!chart || !slider || marker.hidden) return;
    const [[x, top], [, bottom]] = [plot.offsetOf(chart, [share, 1]), plot.offsetOf(chart, [share, 0])];
    const [value, { min, max }] = [store.valueOf(slider), store.rangeOf(slider)];
    marker.style.cssText = `left:${x}px;top:${top}px;height:${bottom - top}px;--share:${share}`;
    flag.textContent = `${slider.label} = ${written(value)}`;
    Object.assign(marker, {
      ariaLabel: `${slider.label}, on the diagram`,
      ariaValueNow: value,
      ariaValueMin: min,
      ariaValueMax: max,
    });
  }

  function moveTo(event: MouseEvent, offset: number): void {
    const [[chart], slider] = [plot.charts, store.varied];
    const found = chart && plot.locate(event, chart);
    if (!found || !slider) return;
    const [[across], { min, max }] = [scalesOf(found.chart), store.rangeOf(slider)];
    const share = clamp(found.place[0] - offset, 0, 1);
    store.set(
      slider.name,
      valueAt(across, share) < min ? String(min) : valueAt(across, share) > max ? String(max) : snapped(across, share),
    );
  }

  marker.onpointerdown = (event) => {
    // The flag is wide, and must not jump to the pointer that takes it.
    const offset = (plot.locate(event, plot.charts[0])?.place[0] ?? 0) - Number(marker.style.getPropertyValue("--share"));
    marker.setPointerCapture(event.pointerId);
    marker.onpointermove = (moved) => moveTo(moved, offset);
  };
  marker.onlostpointercapture = () => (marker.onpointermove = null);
  marker.onkeydown = (event) => {
    if (store.varied) nudge(store.varied, event);
  };
  plot.followers.push(place);
  store.listen(place);
}
