import { read } from "../numbers";
import type { Outline, Slider } from "../server/answers";
import { blank, own, type Scale, type State } from "./state";

/** The page's state, and what the server has said of its text. Every part of the page redraws from this. */
class Store {
  state = blank;

  /** The last text that had no mistakes. The plots keep to it while the editor's is being mended. */
  model: { text: string; outline: Outline } | null = null;

  /** What the values that are formulas come to. */
  computed: Record<string, number> = {};

  dark = false;

  private readonly listeners: (() => void)[] = [];

  listen(listener: () => void): void {
    this.listeners.push(listener);
  }

  update(changes: Partial<State> = {}): void {
    this.state = { ...this.state, ...changes };
    for (const listener of this.listeners) listener();
  }

  set(name: string, value: string): void {
    this.update({ values: { ...this.state.values, [name]: value } });
  }

  valueOf(slider: Slider): number {
    const typed = read(own(this.state.values, slider.name) ?? "");
    return Number.isNaN(typed) ? (own(this.computed, slider.name) ?? slider.value) : typed;
  }

  rangeOf(slider: Slider): Scale {
    return own(this.state.ranges, slider.name) ?? slider.range;
  }

  get isEditorWide(): boolean {
    return this.state.expanded === "model" && !this.state.present;
  }

  /** The slider that the bifurcation diagram varies. */
  get varied(): Slider | undefined {
    const named = (name?: string | null) => this.model?.outline.sliders.find((slider) => slider.name === name);
    return named(this.state.against) ?? named(this.model?.outline.against);
  }

  /** The states on the portrait's axes. */
  get axes(): string[] {
    const [{ axes }, outline] = [this.state, this.model?.outline];
    const isSound = axes?.every((name) => outline?.states.some((state) => state.name === name)) && axes[0] !== axes[1];
    return axes && isSound ? axes : (outline?.plane ?? []);
  }
}

export const store = new Store();
