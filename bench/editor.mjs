// The packaged extension in a real VS Code: the time from a click to the drawn result, and its host's memory.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { root } from "../scripts/ensure-installed.mjs";
import { SMALL } from "../test/e2e/support/problems.mjs";
import { closeSession, separateEditor } from "../test/e2e/support/session.mjs";
import * as bench from "./support.mjs";

const SOLVES = 200;
/** V8 sizes its heaps during the first rounds, so only the later ones can show a leak. */
const ROUNDS = 4;
/** Long enough for a worker to end. */
const REST_MS = 10_000;
const LARGE = Object.fromEntries(["A", "B", "C"].map((name, seed) => [name, `rand(2000, 2000, ${seed})`]));

/** The resident memory of the extension host, which is in the process group that the server leads. */
function hostBytes(serverId) {
  const lines = execFileSync("ps", ["-A", "-ww", "-o", "pgid=,rss=,args="], { encoding: "utf8" }).split("\n");
  const host = lines
    .map((line) => line.trim().split(/\s+/))
    .find(([group, , ...args]) => Number(group) === serverId && args.includes("--type=extensionHost"));
  return 1024 * Number(host[1]);
}

/** Runs in the panel: notes the time of the first frame after the next job has ended. */
function awaitNextResult(body) {
  const ended = () => body.querySelector(".outcome[data-phase=done]")?.dataset.job;
  const before = ended();
  globalThis.drawnAt = new Promise((resolve) => {
    const look = () => {
      if (!ended() || ended() === before) globalThis.requestAnimationFrame(look);
      else setTimeout(() => resolve(Date.now()));
    };
    look();
  });
}

/** Clicks Solve in the editor's title bar, and gives the seconds until the result is drawn. */
async function clickToResult({ page, panel }) {
  const body = panel.locator("body");
  await body.evaluate(awaitNextResult);
  await page.getByRole("button", { name: "Solve Matrix Equation" }).click();
  const drawnAt = await body.evaluate(() => globalThis.drawnAt);
  return (drawnAt - (await page.evaluate(() => globalThis.clickedAt))) / 1000;
}

async function measure({ editor, serverId }) {
  const row = bench.table("In the editor", "figure", "value");
  const restingMemory = () => editor.page.waitForTimeout(REST_MS).then(() => bench.megabytes(hostBytes(serverId)));
  await editor.reset({ "small.mateq.json": SMALL, "large.mateq.json": LARGE });
  await editor.open("small.mateq.json");
  await editor.command("MatEq: Solve Matrix Equation");
  await editor.panel.locator(".outcome[data-phase=done]").waitFor();
  await editor.page.evaluate(() =>
    globalThis.addEventListener("click", () => (globalThis.clickedAt = Date.now()), true),
  );

  const [times, sizes] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (let k = 0; k < SOLVES; k++) times.push(await clickToResult(editor));
    sizes.push(await restingMemory());
  }
  row(`host's memory after each ${SOLVES} small solves`, sizes.join(", "));

  let peak = 0;
  const sampler = setInterval(() => (peak = Math.max(peak, hostBytes(serverId))), 250);
  await editor.rightClick("large.mateq.json", "Solve Matrix Equation");
  await editor.panel.locator(".outcome[data-phase=running]").waitFor();
  await editor.panel.locator(".outcome[data-phase=done]").waitFor();
  clearInterval(sampler);
  row("peak during a solve with n = 2000", bench.megabytes(peak));
  row("after it, with its result in the panel", await restingMemory());

  times.sort((a, b) => a - b);
  row(
    "click to drawn result: median, 9 in 10",
    [0.5, 0.9].map((share) => bench.time(times[share * times.length])).join(", "),
  );
}

export async function run() {
  execFileSync(process.execPath, [path.join(root, "scripts", "package.mjs")], { stdio: "ignore" });
  try {
    await measure(await separateEditor({}));
  } finally {
    await closeSession();
  }
}
