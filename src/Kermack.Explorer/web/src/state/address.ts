import { messageOf, notify } from "../notices";
import type { FileText } from "../server/answers";
import { decode, encode } from "./link";
import { type Entry, leave, resume } from "./parting";
import type { State } from "./state";
import { store } from "./store";

const linksKept = 8;

/** Keeps the address up with the state, and the state with a reload, Back and Forward. */
export class Address {
  /** The file that the text comes from; null for an example or a link. It is kept in the history, not in the link. */
  base: FileText | null = null;

  /** Called before a whole new state is shown. */
  onopen: () => void = () => undefined;

  private timer = 0;
  private id = "";
  private written: Entry | null = null;
  private links: string[] = [];

  constructor(
    private readonly first: State,
    private readonly file: FileText | null,
  ) {
    // Browsers limit how often the address may be replaced.
    store.listen(() => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.write(), 200);
    });
    addEventListener("popstate", () => {
      const { entry } = this;
      if (!this.isWritten(entry)) leave(entry, []);
      this.read(resume(false));
    });
    addEventListener("pagehide", () => leave(this.entry, this.links));

    // A page that the browser kept alive has its state still, and what it left would go stale.
    addEventListener("pageshow", ({ persisted }) => persisted && resume(false));
  }

  open(): void {
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    this.read(resume(navigation?.type === "reload"));
  }

  /** Replacing the address can undo a Back that is under way, so it is left alone unless there is news. */
  write(): void {
    clearTimeout(this.timer);
    const { entry } = this;
    if (this.isWritten(entry)) return;
    [this.written, this.links] = [entry, [entry.link, ...this.links].slice(0, linksKept)];
    history.replaceState(entry, "", entry.link);
  }

  /** Opens another model. Back returns to this one, with any typing. */
  go(state: State, base: FileText | null): void {
    this.write();
    this.push();
    this.base = base;
    this.show(state);
  }

  private get entry(): Entry {
    return { id: this.id, link: encode(store.state), name: this.first.name, base: this.base };
  }

  private isWritten({ link, base }: Entry): boolean {
    return link === this.written?.link && base === this.written.base;
  }

  private read(entry: Entry | null): void {
    const link = entry?.link ?? location.hash;
    let state = this.first;
    [this.id, this.base] = [entry?.id ?? crypto.randomUUID(), this.file];
    try {
      if (link.length > 1) {
        state = decode(link);
        if (this.file && entry?.name === this.first.name) this.base = entry.base;
        else if (state.text !== this.file?.text) this.base = null;
      }
    } catch (failure) {
      notify("link", messageOf(failure));
      this.push(location.pathname);
    }

    this.show(state);
  }

  private push(url?: string): void {
    history.pushState(null, "", url);
    this.id = crypto.randomUUID();
  }

  private show(state: State): void {
    this.onopen();
    store.update(state);
    [this.written, this.links] = [null, []];
    this.write();
  }
}
