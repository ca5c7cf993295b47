import { find, icon, make } from "../dom";
import { attempt } from "../notices";
import type { Start } from "../server/answers";
import { ask } from "../server/api";
import type { Address } from "../state/address";
import { blank } from "../state/state";
import { store } from "../state/store";

export function setUpBar(start: Start, address: Address): void {
  setUpExamples(start, address);
  setUpTheme();
  setUpMenus();
  const [copy, present] = [find("button", "copy"), find("button", "present")];
  copy.onclick = () =>
    attempt("link", async () => {
      address.write();
      await navigator.clipboard.writeText(location.href);
      copy.textContent = "Copied";
      setTimeout(() => (copy.textContent = "Copy link"), 1500);
    });
  present.onclick = () => store.update({ present: !store.state.present });
  store.listen(() => {
    const title = store.model?.outline.title ?? store.state.name;
    if (find("h1", "title").textContent !== title)
      [find("h1", "title").textContent, document.title] = [title, `${title} · Kermack`];
    present.ariaPressed = String(store.state.present);
    document.documentElement.classList.toggle("present", store.state.present);
  });
}

function setUpExamples(start: Start, address: Address): void {
  const [picker, theFile] = [find("select", "examples"), "/"];
  picker.append(
    make("option", { value: "", hidden: true }, "Examples"),
    ...(start.file ? [make("option", { value: theFile }, `Your file: ${start.name}`)] : []),
    ...start.examples.map(({ name, title }) => make("option", { value: name }, `${name} — ${title}`)),
  );
  picker.onchange = () =>
    attempt("open", async () => {
      const example = start.examples.find(({ name }) => name === picker.value);
      const file = example ? null : await ask("file");
      address.go(
        { ...blank, name: example?.name ?? start.name, text: (example ?? file ?? start).text, present: store.state.present },
        file,
      );
    });
  store.listen(() => {
    const { name, text } = store.state;
    const value = address.base
      ? theFile
      : start.examples.some((example) => example.name === name && example.text === text)
        ? name
        : "";
    if (picker.value !== value) picker.value = value;
  });
}

/** The theme is the viewer's, so it is not in the link. It follows the system until it is changed. */
function setUpTheme(): void {
  const [button, system] = [find("button", "theme"), matchMedia("(prefers-color-scheme: dark)")];
  const apply = () => {
    store.dark = (localStorage.getItem("theme") ?? (system.matches ? "dark" : "light")) === "dark";
    document.documentElement.classList.toggle("dark", store.dark);
    button.ariaPressed = String(store.dark);
  };
  button.append(icon("moon"));
  button.title = button.ariaLabel = "Dark theme";
  button.onclick = () => {
    if (store.dark === system.matches) localStorage.setItem("theme", store.dark ? "light" : "dark");
    else localStorage.removeItem("theme");
    apply();
    store.update();
  };
  system.onchange = () => {
    apply();
    store.update();
  };
  apply();
}

function setUpMenus(): void {
  const open = () => document.querySelectorAll<HTMLDetailsElement>("details.menu[open]");
  for (const kind of ["pointerdown", "focusin"]) {
    addEventListener(kind, ({ target }) =>
      open().forEach((menu) => (menu.open = target instanceof Node && menu.contains(target))),
    );
  }

  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    if (open().length === 0 && store.state.expanded) store.update({ expanded: null });
    for (const menu of open()) {
      menu.open = false;
      menu.querySelector("summary")?.focus();
    }
  });
}
