import fs from "node:fs";
import path from "node:path";
import { after, before, describe, it } from "mocha";
import { outcome } from "./support/outcome.mjs";
import { SMALL, withMatrices } from "./support/problems.mjs";
import { separateEditor } from "./support/session.mjs";

describe("in Restricted Mode", () => {
  let editor, extensions;
  before(async () => {
    ({ editor, extensions } = await separateEditor({ restricted: true }));
    await editor.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
  });
  after(() => editor?.page.close());

  // This comes first: no worker has been started from the installed file yet.
  it("tells of a crashed worker, and the next run works", async () => {
    const installed = fs.readdirSync(extensions).find((name) => name.startsWith("mateq."));
    const worker = path.join(extensions, installed, "dist", "worker.js");
    const original = fs.readFileSync(worker);
    await editor.reset({ "a.mateq.json": SMALL });
    try {
      fs.writeFileSync(worker, 'require("node:worker_threads").parentPort.on("message", () => process.exit(7));');
      await editor.rightClick("a.mateq.json", "Solve Matrix Equation");
      await editor.toasts.filter({ hasText: "ended with code 7" }).waitFor();
      await outcome(editor, /failed/);
      await editor.screenshot("crash");
    } finally {
      fs.writeFileSync(worker, original);
    }
    await editor.rightClick("a.mateq.json", "Solve Matrix Equation");
    await outcome(editor, /Unique solution/);
  });

  it("reads matrix files inside the workspace, and refuses those outside", async () => {
    await editor.reset({
      "C.csv": "9\n18\n",
      "inside.mateq.json": withMatrices({ C: { file: "C.csv" } }),
      "outside.mateq.json": withMatrices({ C: { file: "../C.csv" } }),
    });
    editor.write("../C.csv", "9\n18\n");
    await editor.rightClick("outside.mateq.json", "Solve Matrix Equation");
    await editor.panel.locator(".cause", { hasText: /outside/ }).waitFor();
    await editor.screenshot("restricted");
    await editor.rightClick("inside.mateq.json", "Solve Matrix Equation");
    await outcome(editor, /Unique solution/);
  });
});
