import type { FileText } from "../server/answers";

// A reload, Back or Forward has chosen its address before the page hears of it, too late to write the latest changes there.
// They wait in the tab's storage until that entry of the history is opened again. Storage can be full or forbidden.

/** What an entry of the history holds. */
export interface Entry {
  id: string;
  link: string;
  name: string;
  base: FileText | null;
}

const lastLeft = "last left";

/** The links are the entry's recent addresses, one of which a reload will ask for. */
export function leave(entry: Entry, links: string[]): void {
  try {
    sessionStorage.setItem(entry.id, JSON.stringify(entry));
    sessionStorage.setItem(lastLeft, JSON.stringify({ id: entry.id, links }));
  } catch {
    // The address still holds all but the last moment's changes.
  }
}

/** The current entry as it was left; null if it is new to the page. */
export function resume(isReload: boolean): Entry | null {
  const [held, last] = [history.state as Entry | null, take(lastLeft) as { id: string; links: string[] } | null];

  // Chromium drops an entry's state if it is replaced while a reload is under way.
  const id = held?.id ?? (isReload && last?.links.includes(location.hash) ? last.id : null);
  return id === null ? null : ((take(id) as Entry | null) ?? held);
}

function take(key: string): unknown {
  try {
    const kept = sessionStorage.getItem(key);
    sessionStorage.removeItem(key);
    return JSON.parse(kept ?? "null");
  } catch {
    return null;
  }
}
