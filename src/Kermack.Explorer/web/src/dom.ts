type Tags = HTMLElementTagNameMap;

/** A new element. Strings among its children become text, never markup. */
export function make<K extends keyof Tags>(tag: K, properties: Partial<Tags[K]> = {}, ...children: (Node | string)[]): Tags[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function find<K extends keyof Tags>(tag: K, id: string): Tags[K] {
  const element = document.querySelector<Tags[K]>(`${tag}#${id}`);
  if (!element) throw new Error(`The page has no ${tag}#${id}.`);
  return element;
}

/** Markup from the server, which escapes a model's text as it does in reports. */
export type Markup = string & { readonly escaped: unique symbol };

export function withMarkup<T extends Element>(element: T, markup: Markup): T {
  // eslint-disable-next-line no-restricted-properties -- the one way in for markup
  element.innerHTML = markup;
  return element;
}

const icons = {
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  reset: "M3 7a5 5 0 1 1 1 4M3 3v4h4",
  expand: "M9.5 2.5h4v4M6.5 13.5h-4v-4M13.5 2.5l-4 4M2.5 13.5l4-4",
  close: "M4 4l8 8M12 4l-8 8",
  again: "M13 7a5 5 0 1 0-1 4M13 3v4H9",
  moon: "M13.5 9.5A6 6 0 0 1 6.5 2.5a5.7 5.7 0 1 0 7 7z",
};

export function icon(name: keyof typeof icons): SVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const [svg, path] = [document.createElementNS(namespace, "svg"), document.createElementNS(namespace, "path")];
  svg.setAttribute("viewBox", "0 0 16 16");
  path.setAttribute("d", icons[name]);
  svg.append(path);
  return svg;
}

export function iconButton(name: keyof typeof icons, label: string, onclick: () => void): HTMLButtonElement {
  return make("button", { className: "icon quiet", ariaLabel: label, title: label, onclick }, icon(name));
}

/** Sets what a box shows, unless the user is typing in it. */
export function show(input: HTMLInputElement, text: string): void {
  if (document.activeElement !== input || input.value === input.dataset.shown) input.value = text;
  input.dataset.shown = text;
}
