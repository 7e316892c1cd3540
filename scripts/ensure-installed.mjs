// Lets the README's commands work on a fresh clone. It imports only Node's own modules, and prints to standard error.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = path.resolve(fileURLToPath(new URL("..", import.meta.url)));

const readManifest = (folder) => JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));

function isInstalled([name, version]) {
  const folder = path.join(root, "node_modules", name);
  return fs.existsSync(path.join(folder, "package.json")) && readManifest(folder).version === version;
}

/** Runs npm without a shell where it can: on Windows `npm` itself is a .cmd file, which needs one. */
export function npm(args, options) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith("npm-cli.js")) return spawnSync(process.execPath, [cli, ...args], options);
  return spawnSync("npm", args, { ...options, shell: process.platform === "win32" });
}

export function ensureInstalled() {
  if (Object.entries(readManifest(root).devDependencies).every(isInstalled)) return;
  console.error("Installing dependencies…");
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--global=false", "--dry-run=false"];
  const { status } = npm(["ci", ...flags], { cwd: root, stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error("`npm ci` failed.");
}
