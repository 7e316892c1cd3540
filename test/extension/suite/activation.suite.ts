import assert from "node:assert/strict";
import * as vscode from "vscode";
import { SYLVESTER, eventually, show } from "./workspace";

describe("activation", () => {
  it("waits until a file that may be a problem is opened", async () => {
    const extension = vscode.extensions.getExtension("mateq.mateq");
    await show("notes.txt", "Nothing to solve.");
    assert.equal(extension?.isActive, false);
    await show("first.mateq.json", SYLVESTER);
    await eventually(() => assert.ok(extension.isActive));
  });

  it("registers the commands that the manifest declares", async () => {
    const { commands } = vscode.extensions.getExtension("mateq.mateq")?.packageJSON.contributes ?? {};
    const registered = (await vscode.commands.getCommands()).filter((id) => id.startsWith("mateq."));
    assert.deepEqual(registered.sort(), commands.map(({ command }: vscode.Command) => command).sort());
  });
});
