/** Writes a line-up into the text of a problem file, touching nothing but the entries of `compare` that change. */
import { isDeepStrictEqual } from "node:util";
import {
  applyEdits,
  createScanner,
  type Edit,
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
} from "jsonc-parser";
import type { RunRequest } from "../../problem/source";

/** A run with nothing but a method is written as the method's name. */
function entryOf({ method, options = {}, label }: RunRequest): unknown {
  const hasOptions = Object.keys(options).length > 0;
  if (!hasOptions && !label) return method;
  return { method, ...(hasOptions && { options }), ...(label && { label }) };
}

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${oneLine(item)}`)
    .join(", ")} }`;
}

function meaningOf(node: Node): unknown {
  const value = JSON.parse(JSON.stringify(getNodeValue(node)));
  return node.type === "object" ? entryOf(value) : value;
}

const endOf = (node: Node) => node.offset + node.length;

/** The white space that starts a node's line, if the node is the first thing on it. */
function indentOf(text: string, node: Node): string | undefined {
  const before = text.slice(text.lastIndexOf("\n", node.offset) + 1, node.offset);
  return /^[ \t]*$/.test(before) ? before : undefined;
}

/** The offset of the comma after a node, past any comments. */
function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
}

/** Past the comments that end the line, so that they stay with what they describe. */
function pastComments(text: string, offset: number): number {
  return offset + (/^([ \t]*\/\*.*?\*\/)*([ \t]*\/\/.*)?/.exec(text.slice(offset))?.[0].length ?? 0);
}

/** jsonc-parser's own `modify` reformats the neighbours of an insertion, and drops the comments round a removal. */
function insertion(text: string, parent: Node, index: number, content: string, eol: string): Edit[] {
  const siblings = parent.children ?? [];
  if (siblings.length === 0) return [{ offset: parent.offset + 1, length: 0, content }];
  const indent = indentOf(text, siblings[0]);
  const gap = indent === undefined ? " " : eol + indent;
  if (index === 0) {
    const offset = indent === undefined ? siblings[0].offset : pastComments(text, parent.offset + 1);
    return [{ offset, length: 0, content: indent === undefined ? `${content}, ` : `${gap}${content},` }];
  }
  const previous = siblings[index - 1];
  const comma = commaAfter(text, previous);
  const after = comma === undefined ? endOf(previous) : comma + 1;
  const offset = indent === undefined ? after : pastComments(text, after);
  if (comma !== undefined) return [{ offset, length: 0, content: `${gap}${content},` }];
  return [{ offset: after, length: offset - after, content: `,${text.slice(after, offset)}${gap}${content}` }];
}

function removal(text: string, list: Node, index: number): Edit[] {
  const entries = list.children ?? [];
  const node = entries[index];
  const cut = (from: number, to: number): Edit => ({ offset: from, length: to - from, content: "" });
  const own = commaAfter(text, node);
  const comma = own ?? (index > 0 ? commaAfter(text, entries[index - 1]) : undefined);
  const end = own === endOf(node) ? own + 1 : endOf(node);
  const indent = indentOf(text, node);
  const restOfLine = /^[ \t]*(\r?\n)?/.exec(text.slice(end)) ?? [""];
  const isWholeLine = indent !== undefined && restOfLine[0].endsWith("\n");
  const spaceBefore = own === undefined && indent === undefined && text[node.offset - 1] === " " ? 1 : 0;
  const spaceAfter = spaceBefore ? 0 : restOfLine[0].replace(/\r?\n/, "").length;
  const edit = isWholeLine
    ? cut(node.offset - indent.length, end + restOfLine[0].length)
    : cut(node.offset - spaceBefore, end + spaceAfter);
  return comma === undefined || comma === endOf(node) ? [edit] : [edit, cut(comma, comma + 1)];
}

function treeOf(text: string): Node {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0 || root?.type !== "object")
    throw new Error("The line-up was not saved: the problem file is not valid JSON now.");
  return root;
}

/** The edits that make the first wrong entry right; none when the list is as wanted. */
function nextEdits(text: string, list: Node, wanted: unknown[], eol: string): Edit[] {
  const nodes = list.children ?? [];
  const present = nodes.map(meaningOf);
  const index = Array.from({ length: Math.max(nodes.length, wanted.length) }).findIndex(
    (_, k) => !isDeepStrictEqual(present[k], wanted[k]),
  );
  if (index < 0) return [];
  const holds = (entries: unknown[], entry: unknown) =>
    entries.slice(index).some((other) => isDeepStrictEqual(other, entry));
  if (index >= wanted.length || holds(present, wanted[index])) {
    if (!holds(wanted, present[index])) return removal(text, list, index);
  }
  const content = oneLine(wanted[index]);
  if (index >= nodes.length || holds(wanted, present[index])) return insertion(text, list, index, content, eol);
  return [{ offset: nodes[index].offset, length: nodes[index].length, content }];
}

function newList(text: string, root: Node, entries: unknown[], eol: string): string {
  const indent = root.children?.length ? indentOf(text, root.children[0]) : undefined;
  if (indent === undefined || entries.every((entry) => typeof entry === "string")) return oneLine(entries);
  return `[${entries.map((entry) => eol + indent + indent + oneLine(entry)).join(",")}${eol}${indent}]`;
}

export function withLineUp(original: string, runs: RunRequest[]): string {
  const eol = original.includes("\r\n") ? "\r\n" : "\n";
  const wanted = runs.map(entryOf);
  for (let text = original; ;) {
    const root = treeOf(text);
    const list = findNodeAtLocation(root, ["compare"]);
    if (list?.type !== "array") {
      const content = newList(text, root, wanted, eol);
      if (list) return applyEdits(text, [{ offset: list.offset, length: list.length, content }]);
      return applyEdits(text, insertion(text, root, root.children?.length ?? 0, `"compare": ${content}`, eol));
    }
    const edits = nextEdits(text, list, wanted, eol);
    if (edits.length === 0) return text;
    text = applyEdits(text, edits);
  }
}

/** The one replacement that turns a text into another, so that the editor keeps its cursor and folds elsewhere. */
export function differenceOf(before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let tail = 0;
  while (tail < shorter - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { offset: start, length: before.length - start - tail, content: after.slice(start, after.length - tail) };
}
