import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import esbuild from "esbuild";
import { root } from "./ensure-installed.mjs";

/** The exports of a TypeScript module of this project, for a script's use. */
export function loadSource(file) {
  const outfile = path.join(root, ".cache", "loaded", `${path.basename(file, ".ts")}-${process.pid}.cjs`);
  const settings = { bundle: true, platform: "node", mainFields: ["module", "main"], logLevel: "warning" };
  esbuild.buildSync({ ...settings, absWorkingDir: root, entryPoints: [file], outfile });
  try {
    return createRequire(import.meta.url)(outfile);
  } finally {
    fs.rmSync(outfile);
  }
}
