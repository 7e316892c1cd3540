// Processor time to read matrix files, beside numpy.loadtxt on the same CSV: the best of three.
// Usage: node bench/reading.mjs. PYTHON names a Python with NumPy.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { loadSource } from "../scripts/load-source.mjs";

const LOADTXT = `
import sys, time, timeit, numpy
print(min(timeit.repeat(lambda: numpy.loadtxt(sys.argv[1], delimiter=","), timer=time.process_time, number=1, repeat=3)))`;
const CASES = [
  { rows: 1000, digits: 17 },
  { rows: 1000, digits: 6 },
  { rows: 10_000, digits: 17 },
];

function bestSeconds(work) {
  const times = [1, 2, 3].map(() => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  });
  return Math.min(...times);
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mateq-bench-"));
try {
  const { readMatrixFile, writeMatrices } = loadSource("src/formats/read.ts", "src/formats/write.ts");
  console.log("| matrix | digits | CSV | JSON | `numpy.loadtxt` |\n| --- | --- | --- | --- | --- |");
  for (const { rows, digits } of CASES) {
    const re = new Float64Array(rows * 1000).map((_, k) => Number(Math.sin(k + 1).toPrecision(digits)));
    const X = { kind: "dense", rows, cols: 1000, re, im: null };
    const files = ["csv", "json"].flatMap((type) =>
      writeMatrices(path.join(folder, `X.${type}`), { X }, { overwrite: true }),
    );
    const ours = files.map((file) => bestSeconds(() => readMatrixFile(file)));
    const numpy = Number(execFileSync(process.env.PYTHON ?? "python3", ["-c", LOADTXT, files[0]]));
    console.log(`| ${rows}×1000 | ${digits} | ${[...ours, numpy].map((time) => `${time.toFixed(2)} s`).join(" | ")} |`);
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
