// Plain "solve" beside SciPy, Octave and SLICOT on the same data. Every residual is recomputed outside its solver.
import path from "node:path";
import * as bench from "./support.mjs";

const SYLVESTER = {
  equation: "A*X + X*B = C",
  octave: { Octave: "sylvester(A, B, C)", SLICOT: "lyap(A, B, -C)" },
};
const KINDS = {
  sylvester: SYLVESTER,
  symmetric: SYLVESTER,
  complex: { ...SYLVESTER, octave: { Octave: SYLVESTER.octave.Octave } },
  lyapunov: { equation: "A*X + X*A' = C", octave: { SLICOT: "lyap(A, -C)" } },
  stein: { equation: "X - A*X*A' = C", octave: { SLICOT: "dlyap(A, C)" } },
  generalized: { equation: "A*X*E' + E*X*A' = C", octave: { SLICOT: "lyap(A, -C, [], E)" }, scipy: false },
  sherman3: { ...SYLVESTER, octave: {} },
  laplacian: { ...SYLVESTER, octave: {} },
};

/** Title, kind, size and the speed aimed at. SHERMAN3 is not ours to ship: the variable names its .mtx file. */
const ROWS = [
  ["Sylvester, n = 1000", "sylvester", 1000, 1.3],
  ["Sylvester, n = 1024", "sylvester", 1024, 2.5],
  ["Sylvester, symmetric, n = 1000", "symmetric", 1000, 2],
  ["Lyapunov, n = 1000", "lyapunov", 1000, 1],
  ["Stein, n = 1000", "stein", 1000, 1],
  ["Sylvester, complex, n = 500", "complex", 500, 1],
  ["Generalized Lyapunov, n = 500", "generalized", 500, 1],
  ["Sylvester, n = 250", "sylvester", 250, 1],
  ["SHERMAN3 against 8×8", "sherman3", process.env.SHERMAN3, 1],
  ["Laplacian 90,000 against 6×6", "laplacian", 300, 1],
];

/** The solvers take turns, so that a slow spell of the machine does not fall on one alone. */
const ROUNDS = 4;

/** SciPy's complex solver can crash on arrays that glibc maps one by one, so they are kept on the heap. */
const ON_THE_HEAP = { MALLOC_MMAP_THRESHOLD_: String(2 ** 25), MALLOC_TOP_PAD_: String(2 ** 20) };

function octave(call, equation, runs) {
  const script = `pkg load control; load("${path.join(bench.scratch, "data.mat")}"); best = Inf;
    for k = 1:${runs}, tic; X = ${call}; best = min(best, toc); end
    printf('{"seconds": %g, "residual": %g, "peakBytes": %d}', best,
      norm(${equation.replace("=", "-")}, "fro") / norm(C, "fro"), 1024 * getrusage().maxrss);`;
  return bench.output("octave", ["--no-gui", "--quiet", "--no-history", "--eval", script]);
}

export function run(filter = "") {
  const columns = ["problem", "MatEq", "fastest peer", "speed", "aim", "first solve", "checking", "whole process"];
  const row = bench.table("Direct solvers", ...columns, "residual: MatEq, best peer", "memory: MatEq, that peer");
  for (const [title, kind, size, aim] of ROWS.filter(([name]) => name.includes(filter))) {
    if (size === undefined) {
      row(title, "not run: set SHERMAN3 to the path of sherman3.mtx");
      continue;
    }
    const { equation, octave: calls, scipy = true } = KINDS[kind];
    // A short solve is repeated more often, which also lets V8 compile it.
    const runs = size === 250 || kind === "sherman3" ? 10 : 2;
    const script = (command) =>
      bench.python(
        [bench.peerScript("direct.py"), command, kind, size, runs, bench.scratch],
        kind === "complex" && ON_THE_HEAP,
      );
    const matrices = Object.fromEntries(script("make").map((name) => [name, { file: "data.mat" }]));
    const file = bench.problemFile({ equation, matrices });

    const [peers, own] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, call] of Object.entries(calls)) peers.push({ name, ...octave(call, equation, runs) });
      if (scipy) peers.push({ name: "SciPy", ...script("solve") });
      const wholeSeconds = bench.wholeProcess("solve", file, "--out", path.join(bench.scratch, "X.npy"), "--force");
      own.push({ ...bench.mateq(file, { runs }), wholeSeconds });
    }
    const [fastest] = peers.sort((a, b) => a.seconds - b.seconds);
    const least = (figure) => Math.min(...own.map((figures) => figures[figure]));
    const [residual, best] = [script("check"), Math.min(...peers.map((peer) => peer.residual))];
    bench.demand(residual <= 10 * best, `${title}: the residual is over ten times the best peer's`);
    row(
      title,
      bench.time(least("seconds")),
      `${fastest.name} ${bench.time(fastest.seconds)}`,
      bench.ratio(fastest.seconds / least("seconds")),
      bench.ratio(aim),
      bench.time(least("firstSeconds")),
      bench.percent(least("checkingSeconds") / least("seconds")),
      bench.time(least("wholeSeconds")),
      `${residual.toExponential(0)}, ${best.toExponential(0)}`,
      `${bench.megabytes(own[0].peakBytes)}, ${bench.megabytes(fastest.peakBytes)}`,
    );
  }
}
