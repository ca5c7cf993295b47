import { find, make } from "../dom";
import { attempt } from "../notices";
import { post } from "../server/api";
import { store } from "../state/store";

/** Pixels of a PNG to each of the figure's. */
const density = 3;

export const figureNames: Record<string, string> = {
  time: "Time series",
  phase: "Phase portrait",
  rate: "Phase line",
  field: "Direction field",
  diagram: "Bifurcation diagram",
};

export const figuresShown = (): string[] => ["time", ...(store.model?.outline.line ? ["rate", "field"] : ["phase"]), "diagram"];

export async function fetchFile(wanted: string, held: unknown = {}): Promise<Blob> {
  if (store.model?.text !== store.state.text) throw new Error("The model has a mistake, or is still being read. Mend it first.");
  return (await post("download", { state: store.state, settled: true, wanted, held })).blob();
}

/** `held` gives the windows on screen, so that a file shows what the page does. */
export function setUpDownloads(held: () => unknown): void {
  const menu = find("details", "downloads");
  const button = (label: string, wanted: string, ending: string, name = label) =>
    make(
      "button",
      {
        ariaLabel: name,
        onclick: () =>
          attempt("download", async () => {
            [menu.open, menu.ariaBusy] = [false, "true"];
            try {
              const file = await fetchFile(wanted, held());
              const stem = store.state.name.replace(/\.\w+$/, "") + (wanted in figureNames ? `-${wanted}` : "");
              save(ending === "png" ? await rasterised(file) : file, `${stem}.${ending}`);
            } finally {
              menu.ariaBusy = "false";
            }
          }),
      },
      label,
    );
  const row = (label: string, ...buttons: HTMLElement[]) =>
    make("div", { className: "row" }, make("span", {}, label), ...buttons);

  menu.addEventListener("toggle", () => {
    find("div", "download-list").replaceChildren(
      ...figuresShown().map((view) => {
        const name = figureNames[view] ?? view;
        return row(name, button("SVG", view, "svg", `${name} as SVG`), button("PNG", view, "png", `${name} as PNG`));
      }),
      row("The solution", button("CSV", "csv", "csv", "Solution as CSV")),
      row("The model, with these values", button(".km", "model", "km", "Model with these values")),
      row("The full report", button("HTML", "report", "html", "Report as HTML")),
    );
  });
}

function save(file: Blob, download: string): void {
  const href = URL.createObjectURL(file);
  make("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function rasterised(svg: Blob): Promise<Blob> {
  const image = make("img", { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = new OffscreenCanvas(density * image.width, density * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
