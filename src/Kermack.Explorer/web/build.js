// Bundles the page into a folder: node build.js FOLDER. The .NET build runs this when a source has changed.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv } from "node:process";
import { build } from "esbuild";

const outdir = argv[2];
const { metafile } = await build({
  entryPoints: { page: "src/main.ts", index: "src/index.html", icon: "src/icon.svg" },
  loader: { ".html": "copy", ".svg": "copy" },
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  logLevel: "warning",
  outdir,
});

// The libraries' licences travel with their code.
const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
const licences = [...packages].map(
  (folder) => `${folder.slice("node_modules/".length)}\n\n${readFileSync(join(folder, "LICENSE"), "utf8")}`,
);
writeFileSync(join(outdir, "licences.txt"), licences.join("\n\n"));
