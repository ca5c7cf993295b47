import { find } from "../dom";
import { dismiss, messageOf, notify } from "../notices";
import type { Outline } from "../server/answers";
import { Lane } from "../server/lane";
import { without } from "../state/state";
import { store } from "../state/store";
import type { Editor } from "./editor";

const typingPause = 160;

/** Has the server read each new text: first for its mistakes, which is quick, and then for its sliders and figures. */
export class Reader {
  private readonly checks = new Lane("check", 0);
  private readonly outlines = new Lane("outline", 0);
  private text: string | null = null;
  private timer = 0;

  constructor(private readonly editor: Editor) {
    store.listen(() => {
      const { text } = store.state;
      if (text === this.text) return;
      clearTimeout(this.timer);
      this.checks.cancel();
      this.outlines.cancel();
      this.timer = setTimeout(() => this.check(text), this.text === null ? 0 : typingPause);
      this.text = text;
      mark("reading");
    });
  }

  /** The next text is another model's. */
  forget(): void {
    [this.text, store.model, store.computed] = [null, null, {}];
  }

  private check(text: string): void {
    const body = () => ({ text });
    const failed = (failure: unknown) => {
      notify("model", messageOf(failure));
      mark("faulty");
    };
    this.checks.request({
      body,
      failed,
      done: (mistakes) => {
        dismiss("model");
        this.editor.mark(mistakes);
        if (mistakes.some((mistake) => !mistake.isWarning)) mark("faulty");
        else this.outlines.request({ body, failed, done: (outline) => adopt(text, outline) });
      },
    });
  }
}

function mark(model: "reading" | "faulty" | "sound"): void {
  find("div", "stage").dataset.model = model;
}

/** A value that was retyped in the text takes over from its slider. */
function adopt(text: string, outline: Outline): void {
  const writtenIn = (sliders: Outline["sliders"], name: string) => sliders.find((slider) => slider.name === name)?.written;
  const before = store.model?.outline.sliders;
  const retyped = (name: string) => before !== undefined && writtenIn(before, name) !== writtenIn(outline.sliders, name);
  const unfit = (name: string) => {
    const [range, value = NaN] = [store.state.ranges[name], outline.sliders.find((slider) => slider.name === name)?.value];
    return retyped(name) && !(range && value >= range.min && value <= range.max);
  };
  [store.model, store.computed] = [{ text, outline }, {}];
  store.update({ values: without(store.state.values, retyped), ranges: without(store.state.ranges, unfit) });
  mark("sound");
}
