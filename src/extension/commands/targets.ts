import * as vscode from "vscode";
import type { LiveChecks } from "../editor/live-checks";
import type { JobRunner } from "../engines";
import type { PanelProblem, ResultPanel } from "../panel/panel";
import { PROBLEM_DOCUMENTS, pathOf, sourceOf } from "../problems/documents";
import { CONVENTIONAL_NAME } from "../problems/recognise";
import { problemFromMatrixFiles } from "./loose-files";

const ONLY_MATRICES = /\.(mat|np[yz]|mtx(\.gz)?|tsv)$/i;
const MAX_LISTED_FILES = 200;

function problemFile(uri: vscode.Uri): PanelProblem {
  return { uri, source: () => sourceOf(uri) };
}

/** Works out which problem a command is meant for. */
export class Targets {
  private last?: PanelProblem;

  constructor(
    private readonly panel: Pick<ResultPanel, "files">,
    private readonly checks: LiveChecks,
    private readonly inspector: JobRunner,
  ) {}

  /** Undefined when the user was asked, and declined. */
  async resolve(clicked: unknown, selection: unknown): Promise<PanelProblem | undefined> {
    const problem = await (clicked instanceof vscode.Uri ? this.chosen(clicked, selection) : this.implied());
    this.last = problem ?? this.last;
    return problem;
  }

  private async chosen(clicked: vscode.Uri, selection: unknown): Promise<PanelProblem | undefined> {
    const selected = Array.isArray(selection) ? selection.filter((item) => item instanceof vscode.Uri) : [];
    const files = selected.length > 1 ? selected : [clicked];
    const problems = [clicked, ...files].filter(({ path }) => CONVENTIONAL_NAME.test(path));
    if (problems.length > 0) return problemFile(problems[0]);
    if (files.length === 1 && !ONLY_MATRICES.test(clicked.path)) return problemFile(clicked);
    const made = await problemFromMatrixFiles(files, this.inspector);
    return made instanceof vscode.Uri ? problemFile(made) : made;
  }

  /** From the palette, a key or the walkthrough. */
  private async implied(): Promise<PanelProblem | undefined> {
    const { activeTextEditor: active, visibleTextEditors: visible } = vscode.window;
    const shown = [...(active ? [active] : []), ...visible].find(({ document }) => this.checks.of(document));
    if (shown) return problemFile(shown.document.uri);
    // A problem file may be too broken to be recognised, and its user then wants to hear why.
    const uri = active && vscode.languages.match(PROBLEM_DOCUMENTS, active.document) > 0 && active.document.uri;
    if (uri && !this.panel.files.includes(pathOf(uri))) return problemFile(uri);
    return this.last ?? this.ask();
  }

  private async ask(): Promise<PanelProblem | undefined> {
    const files = await vscode.workspace.findFiles("**/*.mateq.{json,csv}", "**/node_modules/**", MAX_LISTED_FILES);
    const items = files.map((uri) => ({ label: vscode.workspace.asRelativePath(uri), uri }));
    items.sort((a, b) => a.label.localeCompare(b.label));
    const picked = await vscode.window.showQuickPick([...items, { label: "$(add) New Problem…", uri: undefined }], {
      placeHolder: items.length > 0 ? "Choose a problem file" : "No problem file is open, and the workspace has none",
    });
    if (!picked) return undefined;
    const uri = picked.uri ?? (await vscode.commands.executeCommand<vscode.Uri | undefined>("mateq.newProblem"));
    return uri && problemFile(uri);
  }
}
