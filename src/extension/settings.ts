import * as vscode from "vscode";
import type { OptionValues } from "../problem/source";

const settings = () => vscode.workspace.getConfiguration("mateq");

/** settings.json can hold anything. A value that the Settings editor would mark as wrong counts as unset. */
function numberSetting(name: string, maximum = Infinity): number | undefined {
  const candidates = [settings().get(name), settings().inspect(name)?.defaultValue];
  return candidates.find((value): value is number => typeof value === "number" && value >= 0 && value <= maximum);
}

export function jobSettings(): { defaults: OptionValues; timeBudget?: number } {
  return {
    defaults: { relativeTolerance: numberSetting("defaultTolerance", 1) },
    timeBudget: numberSetting("timeBudget") || undefined,
  };
}

/** Undefined leaves the choice to the engine. */
export function threadCount(): number | undefined {
  return Math.floor(numberSetting("threads") ?? 0) || undefined;
}

export function solvesOnSave(): boolean {
  return settings().get("solveOnSave") === true;
}
