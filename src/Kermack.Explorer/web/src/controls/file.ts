import { find } from "../dom";
import { attempt, dismiss, notify } from "../notices";
import type { FileText } from "../server/answers";
import { ask, Refusal } from "../server/api";
import type { Address } from "../state/address";
import { store } from "../state/store";

const pollEvery = 700;
const conflict = 409;

/** Saves the opened file when asked, and follows changes to it that cost no typing. */
export class OpenedFile {
  private readonly button = find("button", "save");
  private saves = 0;
  private isSaving = false;
  private lastSave = Promise.resolve();
  private warnedOf = "";

  constructor(
    private readonly name: string,
    private readonly address: Address,
  ) {
    this.button.onclick = () => this.save();
    addEventListener("keydown", (event) => {
      if ((event.ctrlKey || event.metaKey) && event.key === "s" && address.base) {
        event.preventDefault();
        this.save();
      }
    });
    store.listen(() => {
      const isEdited = address.base?.text !== store.state.text;
      [this.button.hidden, this.button.disabled] = [!address.base, !isEdited];
      find("span", "file-status").textContent = address.base ? `${name}${isEdited ? ", not saved" : ""}` : "";
      if (!address.base) dismiss("file");
    });
    void this.watch();
  }

  private async watch(): Promise<void> {
    for (;;) {
      await new Promise((resume) => setTimeout(resume, pollEvery));
      if (this.address.base && !this.isSaving) await this.look().catch(() => undefined);
    }
  }

  private async look(): Promise<void> {
    const saves = this.saves;
    const [disk, { base }] = [await ask("file"), this.address];
    if (!disk || !base || saves !== this.saves || disk.version === base.version) return;
    if (store.state.text === base.text || store.state.text === disk.text) {
      this.follow(disk, disk.text);
    } else if (this.warnedOf !== disk.version) {
      this.warnedOf = disk.version;
      dismiss("file");
      notify("file", `${this.name} has changed on disk, and you have typing that is not saved.`, {
        "Load the file": () => this.follow(disk, disk.text),
        "Keep my text": () => this.follow(disk, store.state.text),
      });
    }
  }

  private follow(disk: FileText, text: string): void {
    dismiss("file");
    this.address.base = disk;
    store.update({ text });
  }

  /** A save names the version that it replaces, so it waits for the one before. */
  private save(): void {
    const { text } = store.state;
    const saving = this.lastSave.then(() => this.write(text));
    this.lastSave = saving.catch(() => undefined);
    attempt("save", () => saving);
  }

  private async write(text: string): Promise<void> {
    const { base } = this.address;
    if (!base) return;
    [this.isSaving, this.warnedOf] = [true, ""];
    this.saves++;
    try {
      const saved = await ask("save", { text, version: base.version });
      if (this.address.base === base) this.follow(saved, store.state.text);
    } catch (failure) {
      if (!(failure instanceof Refusal && failure.status === conflict)) throw failure;
      await this.look();
    } finally {
      this.isSaving = false;
    }
  }
}
