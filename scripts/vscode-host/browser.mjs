// Finds or installs a Chromium for the workbench of code-server.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import { chromium } from "playwright-core";
import { findProgram } from "./programs.mjs";

const BROWSERS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

/** The tests need nothing but the server on loopback, so the browser can resolve no other name. */
const OFFLINE = [
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

const installed = () => findProgram([...BROWSERS, chromium.executablePath()]);

function run(program, args) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  return spawnSync(program, args, { env, stdio: ["ignore", 2, 2] }).status === 0;
}

function installFromDebian() {
  if (process.getuid?.() !== 0 || !findProgram(["apt-get"])) return;
  console.error("Installing Chromium with apt-get…");
  run("apt-get", ["update", "-qq"]);
  run("apt-get", ["install", "-qq", "--yes", "--no-install-recommends", "chromium", "fonts-dejavu-core"]);
}

function installFromPlaywright() {
  console.error("Installing Playwright's Chromium…");
  const playwright = path.dirname(createRequire(import.meta.url).resolve("playwright-core/package.json"));
  run(process.execPath, [path.join(playwright, "cli.js"), "install", "--no-shell", "chromium"]);
}

function ensureBrowser() {
  const chosen = process.env.MATEQ_BROWSER;
  if (chosen) {
    const program = findProgram([chosen]);
    if (!program) throw new Error(`MATEQ_BROWSER is ${chosen}, which is not a program.`);
    return program;
  }
  if (!installed()) installFromDebian();
  if (!installed()) installFromPlaywright();
  const program = installed();
  if (!program) throw new Error("No browser could be found or installed. Set MATEQ_BROWSER to a Chromium or Chrome.");
  return program;
}

export function launchBrowser() {
  return chromium.launch({
    executablePath: ensureBrowser(),
    args: ["--disable-gpu", "--disable-lcd-text", ...OFFLINE],
  });
}
