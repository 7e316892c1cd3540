// Time and memory against size: dense Sylvester equations, and low-rank Lyapunov equations for a 2-D Laplacian.
import * as bench from "./support.mjs";

function dense() {
  const problem = (n) => {
    // The shift keeps the condition the same at every size, so that none needs a pass of refinement.
    const [A, B, C] = [1, 2, 3].map((seed) => `rand(${n}, ${n}, ${seed}) - 0.5*ones(${n}) + ${Math.sqrt(n)}*I`);
    return bench.problemFile({ A, B, C });
  };
  const row = bench.table(
    "Growth, dense Sylvester",
    "n",
    "solve",
    "solve / n³",
    "checking / solve",
    "peak memory",
    "above idle, in n×n matrices",
  );
  const idle = bench.mateq(problem(100), { runs: 1 }).peakBytes;
  for (const n of [200, 500, 1000, 2000]) {
    const { status, seconds, checkingSeconds, peakBytes } = bench.mateq(problem(n), { runs: n < 2000 ? 4 : 2 });
    bench.demand(status === "converged", `n = ${n} ended as ${status}`);
    const matrices = n < 500 ? "" : bench.digits((peakBytes - idle) / (8 * n * n), 3);
    const perCube = `${bench.digits((1e9 * seconds) / n ** 3)} ns`;
    row(
      n,
      bench.time(seconds),
      perCube,
      bench.percent(checkingSeconds / seconds),
      bench.megabytes(peakBytes),
      matrices,
    );
  }
}

function lowRank() {
  const row = bench.table(
    "Low-rank Lyapunov, 2-D Laplacian",
    "order",
    "method",
    "steps",
    "solve",
    "residual",
    "peak memory",
  );
  for (const k of [158, 500]) {
    const T = `(${k} + 1)^2*tridiag(${k}, 1, -2, 1)`;
    const matrices = { T, A: `kron(eye(${k}), T) + kron(T, eye(${k}))`, B: `rand(${k * k}, 2, 1)` };
    const result = bench.mateq(bench.problemFile({ equation: "A*X + X*A' + B*B' = 0", matrices }), { runs: 1 });
    const { method, iterations, seconds, relativeResidual, peakBytes } = result;
    bench.demand(relativeResidual <= 1e-10, `order ${k * k} left a residual of ${relativeResidual}`);
    row(
      (k * k).toLocaleString("en-US"),
      method,
      iterations,
      bench.time(seconds),
      relativeResidual.toExponential(0),
      bench.megabytes(peakBytes),
    );
  }
}

export function run(filter = "") {
  for (const part of [dense, lowRank]) if (part.name.includes(filter)) part();
}
