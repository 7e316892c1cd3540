/** Makes a problem of matrices that lie in files of their own. */
import * as path from "node:path";

interface FoundMatrix {
  file: string;
  variable?: string;
  rows: number;
  cols: number;
}

export interface LooseMatrix extends FoundMatrix {
  name: string;
}

/** Names each matrix after its variable, or else its file: `A.csv` and `plant_A.csv` both give A. */
export function nameMatrices(found: FoundMatrix[]): LooseMatrix[] {
  const stems = found.map(({ file, variable }) => variable ?? path.basename(file).replace(/\.\w+(\.gz)?$/i, ""));
  const letters = stems.map((stem) => /(?:^|[-_. ])([A-Z]\d*)$/.exec(stem)?.[1]);
  const taken = new Set<string>();
  return found.map((matrix, index) => {
    const letter = letters[index];
    const isClear = !matrix.variable && letters.indexOf(letter) === letters.lastIndexOf(letter);
    const base = (isClear && letter) || stems[index].replace(/\W+/g, "_").replace(/^(?![A-Za-z])/, "M");
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base}_${copy}`;
    taken.add(name);
    return { ...matrix, name };
  });
}

/** Likelier equations come first. A shape is two letters, one for each size; equal letters are equal sizes. */
const FORMS: { equation: string; shapes: Record<string, string> }[] = [
  { equation: "A*X*B + C*X*D = E", shapes: { A: "pm", B: "nq", C: "pm", D: "nq", E: "pq" } },
  { equation: "A*X + X*B = C", shapes: { A: "mm", B: "nn", C: "mn" } },
  { equation: "A*X*B = C", shapes: { A: "pm", B: "nq", C: "pq" } },
  { equation: "A*X*E' + E*X*A' + Q = 0", shapes: { A: "nn", E: "nn", Q: "nn" } },
  { equation: "A*X + X*A' + Q = 0", shapes: { A: "nn", Q: "nn" } },
  { equation: "A*X*E' + E*X*A' + B*B' = 0", shapes: { A: "nn", E: "nn", B: "nm" } },
  { equation: "A*X + X*A' + B*B' = 0", shapes: { A: "nn", B: "nm" } },
  { equation: "A*X + X*A' = C", shapes: { A: "nn", C: "nn" } },
  { equation: "A*X = B", shapes: { A: "pm", B: "pq" } },
];

function fits(shapes: string[], matrices: (LooseMatrix | undefined)[]): boolean {
  const sizes = new Map<string, number>();
  const agrees = (letter: string, size: number) => (sizes.get(letter) ?? sizes.set(letter, size).get(letter)) === size;
  return matrices.every((m, index) => m && agrees(shapes[index][0], m.rows) && agrees(shapes[index][1], m.cols));
}

/** The first standard form that the names and sizes fit; else one that the sizes fit in the order given. */
export function likelyEquation(matrices: LooseMatrix[]): string {
  const named = (letter: string) =>
    matrices.find(({ name }) => name === letter) ?? matrices.find(({ name }) => name === letter.toLowerCase());
  const inOrder = (letters: string[]) => (letters.length === matrices.length ? matrices : [undefined]);
  for (const choose of [(letters: string[]) => letters.map(named), inOrder]) {
    for (const { equation, shapes } of FORMS) {
      const letters = Object.keys(shapes);
      const chosen = choose(letters);
      if (!fits(Object.values(shapes), chosen)) continue;
      return equation.replace(/[A-W]/g, (letter) => chosen[letters.indexOf(letter)]?.name ?? letter);
    }
  }
  return "A*X + X*B = C";
}

/**
 * The sets of matrices that the equation may mean, likeliest first. A saved workspace often holds an earlier X,
 * which must not take the unknown's place; but in `X*W = Y` it is data.
 */
export function readingsOf(equation: string, matrices: LooseMatrix[]): LooseMatrix[][] {
  const mentioned = matrices.filter(({ name }) => equation.includes(name));
  const withoutX = mentioned.filter(({ name }) => name !== "X");
  return withoutX.length < mentioned.length ? [mentioned, withoutX] : [mentioned];
}

/** The text of a problem file in `folder`. Equations are separated by semicolons. */
export function problemText(equation: string, matrices: LooseMatrix[], folder: string): string {
  const equations = equation
    .split(/;(?![^[]*\])/)
    .map((part) => part.trim())
    .filter(Boolean);
  const entries = matrices.map(({ name, file, variable }) => {
    const reference = JSON.stringify(path.relative(folder, file).split(path.sep).join("/"));
    return `    "${name}": { "file": ${reference}${variable ? `, "variable": ${JSON.stringify(variable)}` : ""} }`;
  });
  const stated = JSON.stringify(equations.length === 1 ? equations[0] : equations);
  return `{\n  "equation": ${stated},\n  "matrices": {\n${entries.join(",\n")}\n  }\n}\n`;
}
