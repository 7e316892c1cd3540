// The method `exact` on a dense Sylvester equation with integers from −9 to 9, beside SymPy on its Kronecker form.
import path from "node:path";
import { root } from "../scripts/ensure-installed.mjs";
import * as bench from "./support.mjs";

const ORDER = 12;
const SYMPY = `
import json, sys, time, sympy
from sympy.polys.matrices import DomainMatrix
A, B, C = (sympy.Matrix(json.load(open(sys.argv[1]))[name]) for name in "ABC")
I = sympy.eye(A.rows)
K, b = (DomainMatrix.from_Matrix(M).to_field().to_dense() for M in (sympy.kronecker_product(A, I) + sympy.kronecker_product(I, B.T), C.T.vec()))
start = time.perf_counter()
x = K.lu_solve(b)
print(json.dumps({"seconds": time.perf_counter() - start, "x": [str(entry) for entry in x.to_Matrix()]}))`;

const list = (item) => Array.from({ length: ORDER }, (_, k) => item(k));
const integers = (seed) =>
  list((i) => list((j) => (Math.floor(1e6 * Math.abs(Math.sin(seed + i * ORDER + j))) % 19) - 9));

export function run() {
  const row = bench.table("Exact arithmetic", "problem", "MatEq", "SymPy", "speed");
  const file = bench.problemFile({ A: integers(0.1), B: integers(0.2), C: integers(0.3) });
  const command = [path.join(root, "dist", "cli.js"), "solve", file, "--method", "exact", "--json"];
  const [ours] = bench.output(process.execPath, command).runs;
  const sympy = bench.python(["-c", SYMPY, file]);
  bench.demand(ours.solution.X.join() === sympy.x.join(), "the fractions differ from SymPy's");
  row(
    `Sylvester, n = ${ORDER}`,
    bench.time(ours.seconds),
    bench.time(sympy.seconds),
    bench.ratio(sympy.seconds / ours.seconds),
  );
}
