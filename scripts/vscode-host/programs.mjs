import fs from "node:fs";
import path from "node:path";

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The first of these programs that exists. Each is a name to look for on PATH, or an absolute path. */
export function findProgram(candidates) {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  const endings = process.platform === "win32" ? [".exe", ".cmd"] : [""];
  const onPath = (name) => folders.flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)));
  return candidates.flatMap((name) => (path.isAbsolute(name) ? [name] : onPath(name))).find(isProgram);
}

export function hasDisplay() {
  return process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** In the terminal of a remote window, `code` only talks to that window, and cannot load an extension. */
export function findDesktopVSCode() {
  const mac = "/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code";
  const program = hasDisplay() ? findProgram(["code", mac, "code-insiders", "codium"]) : undefined;
  return program?.includes("remote-cli") ? undefined : program;
}
