import { describe, expect, it } from "vitest";
import { looksLikeProblem } from "../../../src/extension/problems/recognise";

describe("looksLikeProblem", () => {
  it.each([
    ["json", '{ "equation": "M*X = N", "matrices": {} }'],
    ["json", '// cut short\n{ "matrices": { "A": [[1, 2], [3,'],
    ["json", '{ "A": [[1]], "B": "eye(1)", "C": { "file": "C.csv" } }'],
    ["csv", "title,Mine\nEquation;A*X = B\n"],
    ["csv", '"equation","A*X = B"\r\n'],
    ["csv", "A,,\r\n-1,2,3\r\nB,,\r\n.5\r\nC\r\n1\r\n"],
  ] as const)("knows the %s problem %j", (format, text) => {
    expect(looksLikeProblem(format, text)).toBe(true);
  });

  it.each([
    ["json", '{ "name": "app", "version": "1.0.0" }'],
    ["json", '{ "equation": ["A*X = B"], "verdict": "unique", "runs": [] }'],
    ["json", '{ "matrices": { "view": [[1]], "projection": [[1]] } }'],
    ["json", '{ "A": 1, "B": 2, "C": 3 }'],
    ["json", '{ "nested": { "equation": "x = 1", "matrices": {} } }'],
    ["json", "[[1, 2], [3, 4]]"],
    ["csv", "1,2\n3,4\n"],
    ["csv", "A,B,C\n1,2,3\n"],
    ["csv", "grade\nA\nB\nC\n"],
    ["csv", "equation,value\nfirst,1\n"],
  ] as const)("leaves the %s file %j alone", (format, text) => {
    expect(looksLikeProblem(format, text)).toBe(false);
  });

  it("survives endless brackets", () => {
    expect(looksLikeProblem("json", `{ "A": ${"[".repeat(65_000)}`)).toBe(false);
  });
});
