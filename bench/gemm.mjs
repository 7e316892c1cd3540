import path from "node:path";
import { root } from "../scripts/ensure-installed.mjs";
import * as bench from "./support.mjs";

const OPENBLAS = `
import numpy, timeit
a, b = numpy.random.rand(2, 1000, 1000)
print(2 / min(timeit.repeat(lambda: a @ b, number=1, repeat=12)))`;

export function run() {
  const row = bench.table(
    "Matrix product, n = 1000",
    "threads",
    "MatEq, GFLOP/s",
    "OpenBLAS",
    "share",
    "against one thread",
  );
  let single;
  for (const threads of [1, 2]) {
    const ours = bench.output(process.execPath, [path.join(root, ".cache", "bench", "gemm-rate.cjs"), threads]);
    const theirs = bench.python(["-c", OPENBLAS], { OPENBLAS_NUM_THREADS: String(threads) });
    single ??= ours;
    row(
      threads,
      bench.digits(ours, 3),
      bench.digits(theirs, 3),
      bench.percent(ours / theirs),
      bench.ratio(ours / single),
    );
  }
}
