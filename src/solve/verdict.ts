/** What may be said of the problem itself. Without evidence, that is "undetermined". */
import type { DenseData } from "../linalg/matrix-data";
import { entryCount } from "../linalg/tuple";
import { EPSILON } from "../linalg/vector";
import type { Verdict } from "../methods/findings";
import type { Sensitivity } from "../methods/method";
import { isComplexLinear } from "../operator/operator";
import type { Problem } from "../problem/problem";
import type { Diagnosis, RankEvidence } from "./diagnosis";
import { nullSpaceOf } from "./null-space";
import type { Report, RunReport } from "./result";
import { counted, figure } from "./wording";
import type { Workbench } from "./workbench";

export type Findings = Pick<
  Report,
  "verdict" | "verdictReason" | "rank" | "nullity" | "rankQuality" | "conditionEstimate" | "spectra"
> & { nullSpace?: DenseData[][] };

/** Ranks are over the complex numbers where the operator is complex-linear. */
const realsPerDimension = (problem: Problem) => (problem.isComplex && isComplexLinear(problem) ? 2 : 1);

function verdictFor(consistent: boolean, nullity: number): Verdict {
  if (!consistent) return "inconsistent";
  return nullity === 0 ? "unique" : "non-unique";
}

function rankReason(verdict: Verdict, rank: number, nullity: number, how: string): string {
  const rankText = nullity === 0 ? `full rank, ${rank},` : `rank ${rank} of ${rank + nullity}`;
  const consequence = {
    unique: "",
    "non-unique": `, which leaves ${counted(nullity, "free parameter")}`,
    inconsistent: ", and the right-hand side lies outside its range",
    undetermined: "",
  }[verdict];
  return `The operator has ${rankText} ${how}${consequence}.`;
}

function fromRank(problem: Problem, { inverse, consistent }: RankEvidence): Findings {
  const { estimate, form } = inverse;
  const [rank, nullity] = [estimate.rank, form.matrix.cols - estimate.rank].map((n) => n / realsPerDimension(problem));
  const conditionEstimate = nullity === 0 ? estimate.condition : undefined;
  if (estimate.doubtful || !Number.isInteger(rank)) {
    const verdictReason =
      "A singular value lies so near the level of rounding that doubles cannot tell the rank. The method exact can.";
    return { verdict: "undetermined", verdictReason, rankQuality: "doubtful", conditionEstimate };
  }
  const verdict = verdictFor(consistent, nullity);
  const singular =
    nullity > 0 && form.matrix.rows >= form.matrix.cols ? "The problem is singular to working precision. " : "";
  const verdictReason = singular + rankReason(verdict, rank, nullity, singular ? "in doubles" : "to working precision");
  const nullSpace = nullity > 0 ? nullSpaceOf(inverse) : undefined;
  return { verdict, verdictReason, rank, nullity, rankQuality: "working-precision", conditionEstimate, nullSpace };
}

/** Whether the runs show that there is a solution, or that there is none; undefined when they show neither. */
function solvability(bench: Workbench, runs: RunReport[], mostBackwardError: number): boolean | undefined {
  const backwardErrors = (status: string) =>
    runs
      .filter((run) => run.status === status && run.objectiveValue === undefined)
      .map((run) => run.backwardError ?? NaN);
  if (backwardErrors("converged").some((error) => error <= mostBackwardError)) return true;
  // Well above rounding, and above what a nearly singular direction could still absorb.
  return backwardErrors("least-squares").some((error) => error > 1e4 * bench.roundingLevel) ? false : undefined;
}

function fromFullRank(bench: Workbench, { condition, realSize }: Sensitivity, runs: RunReport[]): Findings {
  const { problem } = bench;
  const structured = problem.unknowns.some(({ structure }) => structure);
  const order = (problem.isComplex ? 2 : 1) * entryCount(problem.unknowns);
  const size = realSize ?? (structured ? undefined : { rows: order, cols: order });
  const consistent = size && size.rows <= size.cols ? true : solvability(bench, runs, 100 * bench.roundingLevel);
  const rank = size && Math.min(size.rows, size.cols) / realsPerDimension(problem);
  const nullity = size ? Math.max(0, size.cols - size.rows) / realsPerDimension(problem) : 0;
  const basis = `The condition estimate, ${figure(condition)}, shows full rank`;
  const verdictReason =
    consistent === undefined
      ? `${basis}, so there is at most one solution; whether there is one is not known.`
      : `${basis}${consistent ? "" : ", and the least residual is far above rounding"}.`;
  const verdict = consistent === undefined ? "undetermined" : verdictFor(consistent, nullity);
  return { verdict, verdictReason, rank, nullity, rankQuality: "working-precision", conditionEstimate: condition };
}

function fromSingularFactors(bench: Workbench, diagnosis: Diagnosis, runs: RunReport[]): Findings {
  const condition = diagnosis.singularity ? Infinity : (diagnosis.sensitivity?.condition ?? Infinity);
  const structured = bench.problem.unknowns.some(({ structure }) => structure);
  // A structure may leave the null space out; and short of 1/ε the operator may be merely ill-conditioned.
  const consistent = structured || condition < 1 / EPSILON ? undefined : solvability(bench, runs, 1e-10);
  const conditionEstimate = Number.isFinite(condition) ? condition : undefined;
  if (consistent === undefined) {
    const scope = structured ? "Without its structure, the problem" : "The problem";
    const verdictReason = `${scope} is singular to working precision, or nearly so, and too large for its rank to be computed.`;
    return { verdict: "undetermined", verdictReason, conditionEstimate };
  }
  const outcome = consistent ? "a solution was found" : "no step lowers the residual";
  const verdictReason = `The problem is singular to working precision, and ${outcome}.`;
  return { verdict: verdictFor(consistent, 1), verdictReason, conditionEstimate };
}

function fromBestEvidence(bench: Workbench, diagnosis: Diagnosis, runs: RunReport[]): Findings {
  const { proof, rank, sensitivity } = diagnosis;
  if (proof) {
    const verdictReason = rankReason(proof.verdict, proof.rank, proof.nullity, "in exact arithmetic");
    const conditionEstimate = diagnosis.isSingular ? undefined : rank?.inverse.estimate.condition;
    const nullSpace = proof.nullSpace.length > 0 ? proof.nullSpace : undefined;
    return { ...proof, verdictReason, rankQuality: "exact", conditionEstimate, nullSpace };
  }
  if (rank) return fromRank(bench.problem, rank);
  if (diagnosis.isSingular) return fromSingularFactors(bench, diagnosis, runs);
  if (sensitivity) return fromFullRank(bench, sensitivity, runs);
  return { verdict: "undetermined", verdictReason: "No rank or condition estimate was computed for this run." };
}

export function verdictOf(bench: Workbench, diagnosis: Diagnosis, runs: RunReport[]): Findings {
  const findings = fromBestEvidence(bench, diagnosis, runs);
  const { spectra, cause } = { ...diagnosis.sensitivity, ...diagnosis.singularity };
  const explains = cause && findings.verdict !== "unique" && findings.nullity !== 0;
  const verdictReason = explains ? `${cause.replace(/\.$/, "")}. ${findings.verdictReason}` : findings.verdictReason;
  return { ...findings, verdictReason, spectra };
}
