import "./styles/page.css";
import { setUpBar } from "./controls/bar";
import { setUpCompare } from "./controls/compare";
import { setUpDownloads } from "./controls/downloads";
import { Editor } from "./controls/editor";
import { OpenedFile } from "./controls/file";
import { Reader } from "./controls/reader";
import { setUpSliders } from "./controls/sliders";
import { attempt } from "./notices";
import { Stage } from "./plots/stage";
import { ask } from "./server/api";
import { Address } from "./state/address";
import { blank } from "./state/state";

attempt("start", async () => {
  const start = await ask("start");
  const address = new Address({ ...blank, name: start.name, text: (start.file ?? start).text, values: start.values }, start.file);
  const editor = new Editor();
  const reader = new Reader(editor);
  const stage = new Stage();
  setUpBar(start, address);
  setUpSliders();
  setUpCompare();
  setUpDownloads(stage.held);
  if (start.file) new OpenedFile(start.name, address);
  address.onopen = () => [editor, reader, stage].forEach((part) => part.forget());
  address.open();
});
