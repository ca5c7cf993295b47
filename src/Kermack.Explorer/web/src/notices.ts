import { find, iconButton, make } from "./dom";

const shown = new Map<string, HTMLElement>();

export function dismiss(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** Says something across the top of the page, in place of what was last said on that topic. */
export function notify(topic: string, text: string, choices: Record<string, () => void> = {}): void {
  if (shown.get(topic)?.firstChild?.textContent === text) return;
  dismiss(topic);
  const buttons = Object.entries(choices).map(([label, act]) =>
    make(
      "button",
      {
        onclick: () => {
          dismiss(topic);
          act();
        },
      },
      label,
    ),
  );
  const notice = make(
    "p",
    {},
    make("span", {}, text),
    ...buttons,
    iconButton("close", "Dismiss", () => dismiss(topic)),
  );
  shown.set(topic, notice);
  find("div", "notices").append(notice);
}

export const messageOf = (failure: unknown): string => (failure instanceof Error ? failure.message : String(failure));

/** Runs something that the user asked for, and says so if it fails. */
export function attempt(topic: string, work: () => Promise<void>): void {
  dismiss(topic);
  work().catch((failure: unknown) => notify(topic, messageOf(failure)));
}
