// Lets a script call modules of src/ that the library does not export.
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import esbuild from "esbuild";

const root = path.join(path.dirname(fileURLToPath(import.meta.url)), "..");

/** The exports of the modules, such as "formats/read", bundled into a file in `folder`. */
export function loadSource(folder, ...modules) {
  const contents = modules.map((name) => `export * from "./src/${name}";`).join("\n");
  const outfile = path.join(folder, "source.cjs");
  esbuild.buildSync({
    stdin: { contents, resolveDir: root },
    outfile,
    bundle: true,
    platform: "node",
    mainFields: ["module", "main"],
  });
  return createRequire(import.meta.url)(outfile);
}
