import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import type { HostMessage, PageMessage } from "./messages";

function html(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(16).toString("base64");
  const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource} 'nonce-${nonce}'`,
    `font-src ${webview.cspSource}`,
  ];
  // The toolkit reads `csp-nonce` for the one style element that it adds.
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta property="csp-nonce" content="${nonce}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>MatEq</title>
    <link rel="stylesheet" href="${asset("main.css")}">
  </head>
  <body><script nonce="${nonce}" src="${asset("main.js")}"></script></body>
</html>`;
}

/** The webview beside the editor. Its page is lost whenever it is hidden, and says `ready` each time it is back. */
export class Page implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly listener: { onMessage(message: PageMessage): void; onClose(): void },
  ) {}

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  reveal(preserveFocus: boolean): void {
    if (!this.panel) this.panel = this.create(preserveFocus);
    else if (!this.panel.visible || !preserveFocus) this.panel.reveal(undefined, preserveFocus);
  }

  setTitle(title: string): void {
    if (this.panel) this.panel.title = title;
  }

  post(message: HostMessage): void {
    if (this.panel?.visible) void this.panel.webview.postMessage(message);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(preserveFocus: boolean): vscode.WebviewPanel {
    const assets = vscode.Uri.joinPath(this.extensionUri, "dist", "webview");
    const panel = vscode.window.createWebviewPanel(
      "mateq.panel",
      "MatEq",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus },
      { enableScripts: true, enableForms: false, localResourceRoots: [assets] },
    );
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, "media", "icon.png");
    panel.webview.onDidReceiveMessage((message: PageMessage) => this.listener.onMessage(message));
    // A page that was hidden only briefly may live on, having missed messages.
    let wasVisible = true;
    panel.onDidChangeViewState(() => {
      if (panel.visible && !wasVisible) this.listener.onMessage({ type: "ready" });
      wasVisible = panel.visible;
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.listener.onClose();
    });
    panel.webview.html = html(panel.webview, assets);
    return panel;
  }
}
