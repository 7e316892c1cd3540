/** Hand-made pieces of a panel's state. */

export function run(label, report = {}) {
  const [method] = label.split(" ");
  const defaults = {
    status: "converged",
    iterations: 10,
    residualNorm: 1e-12,
    seconds: 0.01,
    options: {},
    warnings: [],
  };
  const unknowns = [{ name: "X", rows: 2, cols: 2, complex: false }];
  return { method, label, started: true, unknowns, report: { method, label, ...defaults, ...report } };
}

export function state(runs, findings = {}, rest = {}) {
  const found = { verdict: "unique", verdictReason: "", summary: "", warnings: [], ...findings };
  return {
    job: 1,
    request: { kind: "solve" },
    phase: "done",
    stale: false,
    runs,
    findings: found,
    nullSpace: [],
    ...rest,
  };
}

export function curve(residual, rest = {}) {
  const times = (factor) => Float64Array.from(residual, (_, k) => factor * k);
  const columns = { iteration: times(1), seconds: times(0.5), applications: times(2) };
  return { ...columns, residual: Float64Array.from(residual), refinements: [], ...rest };
}
