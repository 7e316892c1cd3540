// Bundles the product into dist/. With arguments, only those bundles: `node scripts/build.mjs cli worker`.
import path from "node:path";
import { fileURLToPath } from "node:url";
import esbuild from "esbuild";
import { buildKernels } from "./build-kernels.mjs";

const root = path.join(path.dirname(fileURLToPath(import.meta.url)), "..");

// jsonc-parser's CommonJS build cannot be bundled, so ES modules come first.
const node = { platform: "node", format: "cjs", target: "node20", mainFields: ["module", "main"] };

const BUNDLES = {
  worker: { ...node, entryPoints: { worker: "src/jobs/worker.ts" } },
  cli: { ...node, entryPoints: { cli: "src/cli/main.ts" }, banner: { js: "#!/usr/bin/env node" } },
  library: { ...node, entryPoints: { index: "src/index.ts" } },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BUNDLES);
await buildKernels();
await Promise.all(
  names.map((name) =>
    esbuild.build({ absWorkingDir: root, outdir: "dist", bundle: true, logLevel: "warning", ...BUNDLES[name] }),
  ),
);
