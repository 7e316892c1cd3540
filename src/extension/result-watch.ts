import * as vscode from "vscode";
import type { Diagnostics } from "./editor/diagnostics";
import type { ResultPanel } from "./panel/panel";
import { FileWatch } from "./problems/file-watch";
import { solvesOnSave } from "./settings";

/** Marks the panel's result as stale when a file behind it changes, and runs again on saving if the user wants. */
export class ResultWatch extends vscode.Disposable {
  constructor(panel: ResultPanel, onDidReadProblem: vscode.Event<void>, diagnostics: Diagnostics) {
    const watch = new FileWatch({
      files: () => panel.files,
      onChange: () => {
        panel.markStale();
        diagnostics.setJobError(undefined);
      },
      onSave: () => {
        if (solvesOnSave() && panel.isOpen && panel.isStale) void panel.rerun();
      },
    });
    const parts = [
      watch,
      // A change from before the job may be reported while the job is still reading.
      panel.onDidStartJob(() => watch.refresh()),
      onDidReadProblem(() => watch.refresh()),
      panel.onDidEndJob(({ error }) => error && watch.refresh()),
    ];
    super(() => vscode.Disposable.from(...parts).dispose());
  }
}
