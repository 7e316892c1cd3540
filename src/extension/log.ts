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
    // The engine hands over the worker's own stack as the cause.
    if (error instanceof Error && error.cause) this.channel.error(String(error.cause));
    const message = plainMessage(error instanceof Error ? error.message : String(error));
    if (await vscode.window.showErrorMessage(message, "Show Log")) this.channel.show();
  }

  dispose(): void {
    this.created?.dispose();
  }
}

/** Notifications and input boxes turn `[text](command:…)` into a link, and a message may quote a user's file. */
export function plainMessage(text: string): string {
  return text.replaceAll("](", "] (");
}
