import fc from "fast-check";
import { applyEdits, parse } from "jsonc-parser";
import { describe, expect, it } from "vitest";
import { differenceOf, withLineUp } from "../../../src/extension/panel/line-up-edit";

const runsOf = (...methods) => methods.map((method) => ({ method }));
const TUNED = { method: "gi", options: { mu: 0.01 }, label: "small step" };

describe("saving a line-up", () => {
  it("adds the list after the last key and its comment", () => {
    const text = '{\n\t// The data\n\t"A": [[1,   2]] // wide\n}\n';
    expect(withLineUp(text, [TUNED, { method: "lsqr", options: {} }])).toBe(
      '{\n\t// The data\n\t"A": [[1,   2]], // wide\n\t"compare": [\n' +
        '\t\t{ "method": "gi", "options": { "mu": 0.01 }, "label": "small step" },\n\t\t"lsqr"\n\t]\n}\n',
    );
  });

  it("follows the file's line ends, trailing commas and one-line style", () => {
    expect(withLineUp('{\r\n  "A": 1,\r\n}', runsOf("gi"))).toBe('{\r\n  "A": 1,\r\n  "compare": ["gi"],\r\n}');
    expect(withLineUp('{"compare": ["a", "b", "c"], "A":1}', runsOf("z", "b", "y"))).toBe(
      '{"compare": ["z", "b", "y"], "A":1}',
    );
    expect(withLineUp('{"compare": ["a", "b", "c"]}', runsOf("b"))).toBe('{"compare": ["b"]}');
  });

  it("leaves unchanged entries as they were written, with their comments", () => {
    const file = (...lines) => ["{", '  "compare": [', ...lines.map((line) => `    ${line}`), "  ]", "}"].join("\n");
    const kept = '{"options":{"mu":1e-2},"method":"gi","label":"small step"}';
    const text = file('"cgls",', "// from the paper", `${kept} // slow`);
    expect(withLineUp(text, [TUNED, { method: "lsqr" }])).toBe(file("// from the paper", `${kept}, // slow`, '"lsqr"'));
  });

  it("refuses a file that is being edited and is not valid", () => {
    expect(() => withLineUp('{ "A": [1, }', runsOf("gi"))).toThrow(/not valid JSON/);
  });

  it("gives valid JSON with the wanted list and every comment outside an entry, whatever the layout", () => {
    const name = fc.constantFrom("a", "b", "c", "d");
    const gap = fc.constantFrom("", " ", "\n  ", " /* note, ] */ ", " // note, ]\n  ", " /* note\n */");
    const entries = fc.array(fc.tuple(gap, name, gap), { maxLength: 5 });
    fc.assert(
      fc.property(
        entries,
        fc.boolean(),
        gap,
        fc.array(name, { minLength: 1, maxLength: 5 }),
        (old, trailing, last, wanted) => {
          const list =
            old.map(([before, id, after]) => `${before}"${id}"${after}`).join(",") +
            (trailing && old.length ? "," : "");
          const text = `{ "A": [1,2], "compare": [${list}${last}] }`;
          const saved = withLineUp(text, runsOf(...wanted));
          const errors = [];
          expect(parse(saved, errors, { allowTrailingComma: trailing })).toEqual({ A: [1, 2], compare: wanted });
          expect(errors).toEqual([]);
          expect(saved.match(/note/g)).toEqual(text.match(/note/g));
          expect(applyEdits(text, [differenceOf(text, saved)])).toBe(saved);
        },
      ),
      { numRuns: 1000 },
    );
  });
});
