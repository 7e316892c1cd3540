import * as vscode from "vscode";

export async function exists(uri: vscode.Uri): Promise<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

/** Asks where to save a problem file, offering a name that is free. The dialog asks before any overwriting. */
export async function askProblemPath(folder: vscode.Uri, fileName: string): Promise<vscode.Uri | undefined> {
  let defaultUri = vscode.Uri.joinPath(folder, fileName);
  for (let copy = 2; await exists(defaultUri); copy++) {
    defaultUri = vscode.Uri.joinPath(folder, fileName.replace(".mateq.", `-${copy}.mateq.`));
  }
  return vscode.window.showSaveDialog({ defaultUri, title: "Save Problem File" });
}

export async function saveAndShow(uri: vscode.Uri, content: Uint8Array): Promise<void> {
  await vscode.workspace.fs.writeFile(uri, content);
  await vscode.window.showTextDocument(uri, { preview: false, viewColumn: vscode.ViewColumn.One });
}
