import { messageOf, notify } from "../notices";
import type { FileText } from "../server/answers";
import { decode, encode } from "./link";
import type { State } from "./state";
import { store } from "./store";

/** Keeps the address up with the state, and the state with Back and Forward. */
export class Address {
  /** The content of the file that the text comes from; null if it is an example's or a link's. It is kept in the history, not in the link. */
  base: FileText | null = null;

  /** Called before a whole new state is shown. */
  onopen: () => void = () => undefined;

  private timer = 0;
  private written: { link: string; base: FileText | null } | null = null;

  constructor(
    private readonly first: State,
    private readonly file: FileText | null,
  ) {
    // Browsers limit how often the address may be replaced.
    store.listen(() => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.write(), 200);
    });
    addEventListener("popstate", () => this.read());
    addEventListener("beforeunload", () => this.write());
  }

  read(): void {
    let state = this.first;
    this.base = this.file;
    try {
      if (location.hash.length > 1) {
        state = decode(location.hash);
        const kept = history.state as { base: FileText | null; name: string } | null;
        this.base = !this.file
          ? null
          : kept?.name === this.first.name
            ? kept.base
            : state.text === this.file.text
              ? this.file
              : null;
      }
    } catch (failure) {
      notify("link", messageOf(failure));
      history.pushState(null, "", location.pathname);
    }

    this.show(state);
  }

  /** Replacing the address can undo a Back that is under way, so it is left alone unless there is news. */
  write(): void {
    clearTimeout(this.timer);
    const [link, { base }] = [encode(store.state), this];
    if (link === this.written?.link && base === this.written.base) return;
    this.written = { link, base };
    history.replaceState({ base, name: this.first.name }, "", link);
  }

  /** Opens another model. Back returns to this one, with any typing. */
  go(state: State, base: FileText | null): void {
    this.write();
    history.pushState(null, "");
    this.base = base;
    this.show(state);
  }

  private show(state: State): void {
    this.onopen();
    store.update(state);
    this.written = null;
    this.write();
  }
}
