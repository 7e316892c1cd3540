/** The problem files in examples/, as starters for "New Problem…". */
import { readdir, readFile } from "node:fs/promises";
import * as path from "node:path";
import { CONVENTIONAL_NAME, isRecord, parseLoosely } from "./recognise";
import type { Starter } from "./templates";

function keyRow(text: string, key: string): string | undefined {
  return new RegExp(`^${key},"?(.*?)"?,*$`, "m").exec(text)?.[1];
}

function fileReferences(value: unknown): string[] {
  if (!isRecord(value)) return [];
  return typeof value.file === "string" ? [value.file] : Object.values(value).flatMap(fileReferences);
}

async function readExample(file: string): Promise<Starter> {
  const text = await readFile(file, "utf8");
  const fileName = path.basename(file);
  const isCsv = fileName.endsWith(".csv");
  const content = isCsv ? { title: keyRow(text, "title"), equation: keyRow(text, "equation") } : parseLoosely(text);
  return {
    title: typeof content.title === "string" ? content.title : fileName,
    equation: [content.equation ?? []].flat().join(";  "),
    fileName,
    text,
    matrixFiles: Object.fromEntries(fileReferences(content).map((name) => [name, path.join(file, "..", name)])),
  };
}

export async function listExamples(folder: string): Promise<Starter[]> {
  const names = (await readdir(folder, { recursive: true })).filter((name) => CONVENTIONAL_NAME.test(name));
  return Promise.all(names.sort().map((name) => readExample(path.join(folder, name))));
}
