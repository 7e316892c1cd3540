import * as path from "node:path";
import { describe, expect, it } from "vitest";
import { likelyEquation, nameMatrices, problemText, readingsOf } from "../../../src/extension/problems/loose-matrices";

/** "A 3x3, B 3x1" as variables of one file. */
function variables(list: string) {
  const found = list.split(", ").map((entry) => {
    const [variable, rows, cols] = entry.split(/ |(?<=\d)x/);
    return { file: path.resolve("data", "all.mat"), variable, rows: Number(rows), cols: Number(cols) };
  });
  return nameMatrices(found);
}

describe("nameMatrices", () => {
  it.each([
    ["A.csv B.npy C.mtx.gz", "A B C"],
    ["plant_A.csv plant-B2.csv", "A B2"],
    ["old_A.csv new_A.csv", "old_A new_A"],
    ["A.csv A.npy", "A A_2"],
    ["2024.csv right+side.txt", "M2024 right_side"],
  ])("names %s as %s", (files, names) => {
    const named = nameMatrices(files.split(" ").map((file) => ({ file, rows: 1, cols: 1 })));
    expect(named.map(({ name }) => name).join(" ")).toBe(names);
  });
});

describe("likelyEquation", () => {
  it.each([
    ["A 3x3, B 2x2, C 3x2", "A*X + X*B = C"],
    ["a 3x3, b 2x2, c 3x2", "a*X + X*b = c"],
    ["A 4x3, B 2x5, C 4x5", "A*X*B = C"],
    ["A 3x3, B 2x2, C 3x3, D 2x2, E 3x2", "A*X*B + C*X*D = E"],
    ["A 3x3, Q 3x3", "A*X + X*A' + Q = 0"],
    ["A 9x9, B 9x2, C 1x9, D 1x2", "A*X + X*A' + B*B' = 0"],
    ["A 9x9, B 9x2, C 1x9, E 9x9", "A*X*E' + E*X*A' + B*B' = 0"],
    ["A 5x3, B 5x1", "A*X = B"],
    ["left 3x3, right 2x2, rhs 3x2", "left*X + X*right = rhs"],
  ])("offers for %s: %s", (list, equation) => {
    expect(likelyEquation(variables(list))).toBe(equation);
  });
});

describe("readingsOf", () => {
  it("drops unused matrices, and tries a stored X first as data and then as the unknown", () => {
    const readings = readingsOf("A*X = B", variables("A 2x2, B 2x1, X 2x1, unused 1x1"));
    expect(readings.map((reading) => reading.map(({ name }) => name).join(""))).toEqual(["ABX", "AB"]);
  });

  it("does not take a part of a longer name for a matrix", () => {
    const [reading] = readingsOf("A1*X = ones(2)", variables("A 2x2, A1 2x2, n 1x1"));
    expect(reading.map(({ name }) => name)).toEqual(["A1"]);
  });
});

describe("problemText", () => {
  it("refers to files from the problem's folder, and splits equations but not matrix literals", () => {
    const text = problemText("A*X = [1; 2]; X = Y;", variables("A 2x2"), path.resolve("elsewhere"));
    expect(JSON.parse(text)).toEqual({
      equation: ["A*X = [1; 2]", "X = Y"],
      matrices: { A: { file: "../data/all.mat", variable: "A" } },
    });
  });
});
