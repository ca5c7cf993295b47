import { find, make, withMarkup } from "../dom";
import type { Card } from "../server/answers";
import { Fade } from "./fade";

/** The cards beside the plots. One that waits for the full analysis keeps its old words, faded and with no standing. */
export class Findings {
  readonly element = find("section", "findings");
  readonly fade = new Fade(this.element);
  private known = new Map<string, Card>();

  show(cards: Card[], isSettled: boolean): void {
    const merged = cards.map((card) => {
      const old = this.known.get(card.key);
      return {
        card: card.entries ? { ...card, aside: isSettled ? card.aside : (old?.aside ?? card.aside) } : (old ?? card),
        waits: !card.entries,
      };
    });
    this.known = new Map(merged.map(({ card }) => [card.key, card]));
    this.fade.clear();
    this.element.classList.toggle("brief", !isSettled);
    this.element.replaceChildren(...merged.filter(({ card }) => card.title !== "").map(({ card, waits }) => render(card, waits)));
  }

  fail(message: string): void {
    this.known.clear();
    this.fade.clear();
    this.element.replaceChildren(...(message ? [make("p", { className: "failure" }, message)] : []));
    this.element.ariaBusy = "false";
  }

  /** The full analysis failed, and the brief one stands. */
  giveUp(message: string): void {
    this.fade.clear();
    this.element.querySelectorAll(".waits").forEach((card) => card.remove());
    this.element.append(make("p", { className: "failure" }, message));
    this.element.ariaBusy = "false";
  }
}

function render({ key, title, standing, entries, aside, notes, table }: Card, waits: boolean): HTMLElement {
  const badge = waits ? "working…" : standing;
  return make(
    "article",
    { id: `finding-${key}`, className: waits ? "waits" : "" },
    make(
      "header",
      {},
      make("h3", {}, title),
      badge ? make("span", { className: `standing ${waits ? "" : badge.replace(" ", "-")}` }, badge) : "",
    ),
    aside ? withMarkup(make("div", { className: "aside" }), aside) : "",
    ...(entries ?? []).map(({ lead, detail, marker }) =>
      make(
        "p",
        { className: marker ? "marked" : "" },
        marker ? make("i", { className: marker }) : "",
        withMarkup(make("b"), lead),
        " ",
        withMarkup(make("span"), detail),
      ),
    ),
    table ? withMarkup(make("div"), table) : "",
    ...notes.map((note) => make("small", {}, note)),
  );
}
