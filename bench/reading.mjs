// Reading matrix files, beside numpy.loadtxt on the same CSV: the best of three.
import path from "node:path";
import { loadSource } from "../scripts/load-source.mjs";
import * as bench from "./support.mjs";

const LOADTXT = `
import sys, timeit, numpy
print(min(timeit.repeat(lambda: numpy.loadtxt(sys.argv[1], delimiter=","), number=1, repeat=3)))`;
const CASES = [
  { rows: 1000, digits: 17 },
  { rows: 1000, digits: 6 },
  { rows: 10_000, digits: 17 },
];

function bestSeconds(work) {
  const times = [1, 2, 3].map(() => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

export function run() {
  const { readMatrixFile, writeMatrices } = loadSource("src/formats/read.ts", "src/formats/write.ts");
  const row = bench.table("Reading", "matrix", "digits", "CSV", "JSON", "`numpy.loadtxt`", "speed on the CSV");
  for (const { rows, digits } of CASES) {
    const re = new Float64Array(rows * 1000).map((_, k) => Number(Math.sin(k + 1).toPrecision(digits)));
    const X = { kind: "dense", rows, cols: 1000, re, im: null };
    const files = ["csv", "json"].flatMap((type) =>
      writeMatrices(path.join(bench.scratch, `X.${type}`), { X }, { overwrite: true }),
    );
    const ours = files.map((file) => bestSeconds(() => readMatrixFile(file)));
    const numpy = bench.python(["-c", LOADTXT, files[0]]);
    row(`${rows}×1000`, digits, ...[...ours, numpy].map(bench.time), bench.ratio(numpy / ours[0]));
  }
}
