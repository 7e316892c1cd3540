import * as vscode from "vscode";

/** The "MatEq" output channel, created on first use. */
export class Log implements vscode.Disposable {
  private created?: vscode.LogOutputChannel;

  get channel(): vscode.LogOutputChannel {
    return (this.created ??= vscode.window.createOutputChannel("MatEq", { log: true }));
  }

  /** Tells of a failure that is not the input's fault, such as a crashed worker. */
  async reportFailure(error: unknown): Promise<void> {
    this.channel.error(error instanceof Error ? error : String(error));
    const cause = error instanceof Error ? error.message : String(error);
    if (await vscode.window.showErrorMessage(plainMessage(`MatEq failed: ${cause}`), "Show Log")) this.channel.show();
  }

  dispose(): void {
    this.created?.dispose();
  }
}

/** Notifications and input boxes turn `[text](command:…)` into a link, and a message may quote a user's file. */
export function plainMessage(text: string): string {
  return text.replaceAll("](", "] (");
}
