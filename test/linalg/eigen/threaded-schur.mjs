// Bundled and run by threads.test.ts, since a helper thread loads the same bundle as the thread that starts it.
import { setTimeout } from "node:timers/promises";
import { isMainThread, workerData } from "node:worker_threads";
import { hessenberg } from "../../../src/linalg/eigen/hessenberg";
import { iterateQR } from "../../../src/linalg/eigen/multishift";
import { bytesInUse } from "../../../src/linalg/runtime/heap";
import { watchStopFlag } from "../../../src/linalg/runtime/interrupt";
import { Scope } from "../../../src/linalg/runtime/scope";
import { freeThreads, serveAsHelper, startHelpers } from "../../../src/linalg/runtime/threads";
import { familyMember, orthogonalityError, scaledCopy, similarityError } from "../../support/spectra";

/** Raises the stop flag at its n-th reading, so that the stop lands in the midst of the work on any machine. */
function stopAtCheckpoint(n) {
  const [flag, { load }] = [new Int32Array(1), Atomics];
  Atomics.load = (cells, index) => (cells === flag ? +(--n === 0) : load(cells, index));
  watchStopFlag(flag);
}

function report(scope, isComplex) {
  const a = familyMember(scope, "random", 261, isComplex);
  const [t, q] = [scaledCopy(scope, a), scope.like(a)];
  hessenberg(t, q);
  const doomed = [scaledCopy(scope, t), scaledCopy(scope, q)];
  const before = bytesInUse();
  let failure;
  try {
    stopAtCheckpoint(200);
    iterateQR(...doomed);
  } catch (error) {
    failure = error.name;
  }
  iterateQR(t, q);
  const leaked = bytesInUse() - before;
  const error = Math.max(orthogonalityError(scope, q), similarityError(scope, a, q, t));
  return { failure, leaked, error, threads: freeThreads() };
}

async function main() {
  startHelpers(process.argv[1], 1, new Int32Array(new SharedArrayBuffer(4)));
  while (freeThreads() < 2) await setTimeout(10);
  const reports = [false, true].map((isComplex) => report(new Scope(), isComplex));
  process.stdout.write(JSON.stringify(reports), () => process.exit());
}

if (isMainThread) void main();
else serveAsHelper(workerData);
