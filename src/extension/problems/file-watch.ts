import { stat } from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { openDocument, pathOf } from "./documents";

interface Listener {
  /** The absolute paths that matter now. */
  files(): string[];
  /** What a solve would read has changed, in an editor or on disk. */
  onChange(): void;
  /** A file was written to disk; after `onChange`, if that is due. */
  onSave(): void;
}

/** Lets a program finish writing. */
const SETTLE_MS = 300;

const versionOnDisk = (file: string) =>
  stat(file).then(
    ({ mtimeMs, size }) => `${mtimeMs} ${size}`,
    () => "missing",
  );

/** Follows a set of files, inside the workspace or not. */
export class FileWatch implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  private readonly folders = new Map<string, vscode.Disposable>();
  private versions = new Map<string, Promise<string>>();
  /** The files whose text in an editor was read, or has been edited since. */
  private unsaved = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly listener: Listener) {
    const matters = (document: vscode.TextDocument) =>
      document.uri.scheme !== "git" && listener.files().includes(pathOf(document.uri));
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument((event) => matters(event.document) && this.edited(event)),
      vscode.workspace.onDidSaveTextDocument((document) => {
        if (!matters(document)) return;
        // The edits were reported as they were made, and saving the very text that was solved changes nothing.
        this.versions.set(document.uri.fsPath, versionOnDisk(document.uri.fsPath));
        listener.onSave();
      }),
    );
  }

  /** The files' state on disk now becomes what later changes are measured from. */
  refresh(): void {
    const files = this.listener.files();
    this.versions = new Map(files.map((file) => [file, versionOnDisk(file)]));
    this.unsaved = new Set(
      vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty).map(({ uri }) => pathOf(uri)),
    );
    this.watchFolders(new Set(files.map((file) => path.dirname(file))));
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.watchFolders(new Set());
    this.subscriptions.dispose();
  }

  /** Folders are watched, since a file's name may hold characters that mean something in a glob. */
  private watchFolders(wanted: Set<string>): void {
    for (const [folder, watcher] of this.folders) {
      if (wanted.delete(folder)) continue;
      watcher.dispose();
      this.folders.delete(folder);
    }
    for (const folder of wanted) {
      const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, "*"));
      for (const on of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) on((uri) => this.touched(uri));
      this.folders.set(folder, watcher);
    }
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const file = pathOf(document.uri);
    const wasUnsaved = this.unsaved.has(file);
    // An editor may reload long after the file was written, and read: only the disk can tell whether that is news.
    if (document.uri.scheme === "file" && !document.isDirty && !wasUnsaved) return this.touched(document.uri);
    if (document.isDirty) this.unsaved.add(file);
    // The first keystroke comes as two events: the text, and then that it is unsaved.
    if (contentChanges.length > 0 || (document.isDirty && !wasUnsaved)) this.listener.onChange();
  }

  private touched(uri: vscode.Uri): void {
    if (!this.versions.has(uri.fsPath)) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.compareWithDisk(), SETTLE_MS);
  }

  private async compareWithDisk(): Promise<void> {
    const { versions } = this;
    for (const [file, before] of versions) {
      const now = await versionOnDisk(file);
      // After a refresh, the files have been read again.
      if (now === (await before) || versions !== this.versions) continue;
      versions.set(file, Promise.resolve(now));
      if (openDocument(vscode.Uri.file(file))?.isDirty) continue; // its unsaved text is what counts
      this.listener.onChange();
      if (now !== "missing") this.listener.onSave();
    }
  }
}
