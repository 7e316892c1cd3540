/** The entry point. Activation only registers things: no worker starts until a problem file is shown or solved. */
import * as vscode from "vscode";
import { registerCommands } from "./commands/register";
import { ProblemLenses } from "./editor/code-lens";
import { Diagnostics } from "./editor/diagnostics";
import { NameHovers } from "./editor/hover";
import { LiveChecks } from "./editor/live-checks";
import { Engines } from "./engines";
import { JobReporter } from "./job-reporter";
import { Log } from "./log";
import { ResultPanel } from "./panel/panel";
import { PROBLEM_DOCUMENTS } from "./problems/documents";
import { ResultWatch } from "./result-watch";
import { jobSettings } from "./settings";

export function activate(context: vscode.ExtensionContext): void {
  const { extensionUri } = context;
  const log = new Log();
  const engines = new Engines(context.asAbsolutePath("dist/worker.js"));
  const diagnostics = new Diagnostics();
  const checks = new LiveChecks(engines.inspector, diagnostics, log);
  const panel = new ResultPanel({ extensionUri, engine: engines.solver, settings: jobSettings });
  context.subscriptions.push(
    ...registerCommands({ extensionUri, panel, checks, inspector: engines.inspector }),
    vscode.languages.registerHoverProvider(PROBLEM_DOCUMENTS, new NameHovers(checks)),
    vscode.languages.registerCodeLensProvider(PROBLEM_DOCUMENTS, new ProblemLenses(checks)),
    new JobReporter(panel, diagnostics, log),
    new ResultWatch(panel, engines.onDidReadProblem, diagnostics),
    panel,
    checks,
    diagnostics,
    engines,
    log,
  );
}
