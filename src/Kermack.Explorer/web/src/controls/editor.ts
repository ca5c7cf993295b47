import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { find, icon, make } from "../dom";
import type { Mistake } from "../server/answers";
import { store } from "../state/store";
import { highlighting } from "./language";

/** The model's text. Tab is left to move the focus. */
export class Editor {
  private readonly view = new EditorView({ parent: find("div", "editor") });
  private text: string | null = null;

  constructor() {
    const widen = find("button", "widen");
    widen.append(icon("expand"));
    widen.onclick = () => store.update({ expanded: store.isEditorWide ? null : "model" });
    store.listen(() => {
      const { text } = store.state;
      widen.ariaPressed = String(store.isEditorWide);
      if (text === this.text) return;
      const isNew = this.text === null;
      this.text = text;
      if (isNew) this.view.setState(this.stateOf(text));
      else
        this.view.dispatch({
          changes: { from: 0, to: this.view.state.doc.length, insert: text },
          annotations: isolateHistory.of("full"),
        });
    });
  }

  /** The next text is another model's, so Undo must not lead back to this one. */
  forget(): void {
    this.text = null;
  }

  mark(mistakes: Mistake[]): void {
    const { doc } = this.view.state;
    const placed = mistakes.map((mistake) => {
      const line = doc.line(Math.min(mistake.line, doc.lines));

      // What is missing at the end of a line is shown under its last character.
      const from = Math.max(line.from, Math.min(line.from + mistake.column - 1, line.to - 1));
      return { mistake, from, to: Math.min(from + Math.max(1, mistake.length), doc.length) };
    });
    this.view.dispatch(
      setDiagnostics(
        this.view.state,
        placed.map(({ mistake, from, to }) => ({
          from,
          to,
          severity: mistake.isWarning ? "warning" : "error",
          message: `${mistake.message} ${mistake.fix}`,
          source: mistake.code,
        })),
      ),
    );
    find("ul", "mistakes").replaceChildren(
      ...placed.map(({ mistake, from }) =>
        make(
          "li",
          { className: mistake.isWarning ? "warning" : "error" },
          make(
            "button",
            { onclick: () => this.goTo(from) },
            make("b", {}, `Line ${mistake.line}: `),
            `${mistake.message} ${mistake.fix}`,
          ),
        ),
      ),
    );
  }

  private goTo(place: number): void {
    this.view.dispatch({ selection: { anchor: Math.min(place, this.view.state.doc.length) }, scrollIntoView: true });
    this.view.focus();
  }

  private stateOf(doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        lineNumbers(),
        history(),
        bracketMatching(),
        highlighting,
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "Model text" }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged && update.state.doc.toString() !== this.text) {
            this.text = update.state.doc.toString();
            store.update({ text: this.text });
          }
        }),
      ],
    });
  }
}
