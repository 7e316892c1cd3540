// Processor time of `exact` on a dense Sylvester equation with integers from −9 to 9, beside SymPy on its Kronecker form.
// Usage, after a build: node bench/exact.mjs [ORDER]. PYTHON names a Python with SymPy.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { loadSource } from "../scripts/load-source.mjs";

const SYMPY = `
import json, sys, time, sympy
from sympy.polys.matrices import DomainMatrix
A, B, C = (sympy.Matrix(json.load(open(sys.argv[1]))[name]) for name in "ABC")
I = sympy.eye(A.rows)
K, b = (DomainMatrix.from_Matrix(M).to_field().to_dense() for M in (sympy.kronecker_product(I, A) + sympy.kronecker_product(B.T, I), C.vec()))
start = time.process_time()
x = K.lu_solve(b)
print(json.dumps({"seconds": time.process_time() - start, "x": [str(entry) for entry in x.to_Matrix()]}))`;

const order = Number(process.argv[2] ?? 12);
const list = (item) => Array.from({ length: order }, (_, k) => item(k));
const integers = (seed) =>
  list((i) => list((j) => (Math.floor(1e6 * Math.abs(Math.sin(seed + i * order + j))) % 19) - 9));

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mateq-bench-"));
try {
  const file = path.join(folder, "problem.json");
  fs.writeFileSync(file, JSON.stringify({ A: integers(0.1), B: integers(0.2), C: integers(0.3) }));
  const { withScope, readProblem, exact } = loadSource(
    "src/linalg/runtime/scope.ts",
    "src/problem/read.ts",
    "src/methods/algebraic/exact.ts",
  );
  const start = process.cpuUsage();
  const [X] = withScope((scope) => exact.prepare({ problem: readProblem({ path: file }, scope) })).solution;
  const { user, system } = process.cpuUsage(start);
  const sympy = JSON.parse(execFileSync(process.env.PYTHON ?? "python3", ["-c", SYMPY, file], { maxBuffer: 1 << 30 }));
  const agree = sympy.x.join() === X.text.join();
  console.log(
    `exact ${((user + system) / 1e6).toFixed(2)} s, SymPy ${sympy.seconds.toFixed(2)} s; the fractions ${agree ? "agree" : "DIFFER"}`,
  );
  process.exitCode = agree ? 0 : 1;
} finally {
  fs.rmSync(folder, { recursive: true });
}
