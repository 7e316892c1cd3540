// GFLOP/s of the matrix product at order 1000, on the number of threads given. It is bundled, then run.
import { once } from "node:events";
import { workerData } from "node:worker_threads";
import { gemm } from "../src/linalg/gemm";
import { fillRandom } from "../src/linalg/random";
import { Scope } from "../src/linalg/runtime/scope";
import { serveAsHelper, startHelpers } from "../src/linalg/runtime/threads";

async function measure(threads) {
  const helpers = startHelpers(process.argv[1], threads - 1, new Int32Array(new SharedArrayBuffer(4)));
  await Promise.all(helpers.map((helper) => once(helper, "online")));
  const [a, b, c] = [0, 1, 2].map(() => new Scope().matrix(1000, 1000));
  fillRandom(a, 1);
  fillRandom(b, 2);
  const rates = Array.from({ length: 12 }, () => {
    const start = performance.now();
    gemm(a, b, c);
    return 2e3 / (performance.now() - start);
  });
  console.log(Math.max(...rates));
  for (const helper of helpers) helper.unref();
}

if (workerData) serveAsHelper(workerData);
else void measure(Number(process.argv[2]));
