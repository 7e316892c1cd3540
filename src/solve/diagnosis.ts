/** Gathers the evidence about a problem: from the factorizations that runs made anyway, and else from its own. */
import { Interrupted, NoConvergence, OutOfMemory, SingularMatrix } from "../linalg/errors";
import { reportStage, stopRequested } from "../linalg/runtime/interrupt";
import { withScope } from "../linalg/runtime/scope";
import { entryCount } from "../linalg/tuple";
import { tooLargeForKronecker } from "../methods/kronecker-cost";
import { Breakdown, type ExactAnswer, type Sensitivity } from "../methods/method";
import { KroneckerForm } from "../operator/kronecker";
import { PseudoInverse } from "../operator/pseudo-inverse";
import type { Attempt } from "./attempt";
import { obstacleTo } from "./obstacle";
import { methodNamed, resolveOptions } from "./options";
import type { Workbench } from "./workbench";

/** Up to this many unknown entries the rank is always computed. */
const MOST_RANKED_ENTRIES = 400;
const MOST_RANK_WORK = 5e10;
/** From this condition number on, the rounding in a large factorization can hide a singular operator. */
const SINGULAR_CONDITION = 1e14;
/** A factorization for the diagnosis alone may take this share of the runs' time, or else this long. */
const DIAGNOSIS_SHARE = 0.25;
const FREE_SECONDS = 0.15;
/** Rough seconds of a standard form's factorization, for each cube of a real coefficient's order. */
const SECONDS_PER_CUBE = { schur: 2e-9, qz: 8e-9 };

export interface RankEvidence {
  inverse: PseudoInverse;
  consistent: boolean;
}

export class Diagnosis {
  proof: ExactAnswer["proof"];
  /** From a factorization of a standard form, or of the Kronecker matrix. */
  sensitivity: Sensitivity | undefined;
  /** From a factorization that met a zero pivot. */
  singularity: Breakdown["singular"];
  private inverse: PseudoInverse | undefined;
  private rankEvidence: RankEvidence | null | undefined;

  constructor(private readonly bench: Workbench) {}

  /** Takes what a run has found, and frees its storage unless the diagnosis goes on using it. */
  learnFrom({ exact, solver, singular, workspace }: Attempt): void {
    this.proof ??= exact?.proof;
    if (singular && !this.singularity?.spectra) this.singularity = singular;
    const inverse = this.inverse ? undefined : solver?.pseudoInverse;
    const sensitivity = this.sensitivity?.spectra ? undefined : this.quietly(() => solver?.sensitivity?.());
    this.inverse ??= inverse;
    this.sensitivity = sensitivity ?? this.sensitivity;
    if (inverse) this.rankEvidence = undefined;
    if (!inverse && !sensitivity) workspace.dispose();
  }

  get rank(): RankEvidence | null {
    if (this.rankEvidence === undefined) this.rankEvidence = this.quietly(() => this.findRank()) ?? null;
    return this.rankEvidence;
  }

  /** Whether the operator has a null space to working precision; undefined without evidence. */
  get isSingular(): boolean | undefined {
    if (this.rank) return this.rank.inverse.estimate.rank < this.rank.inverse.form.matrix.cols;
    if (this.singularity) return true;
    return this.sensitivity && !(this.sensitivity.condition < SINGULAR_CONDITION);
  }

  /** After runs that factored nothing, factors a standard form for its spectra and condition, if that is cheap. */
  complete(secondsSpent: number): void {
    if (this.sensitivity?.spectra || this.singularity?.spectra) return;
    const { problem, scope } = this.bench;
    const cubes = Math.max(...problem.unknowns.map(({ rows, cols }) => rows ** 3 + cols ** 3));
    for (const [id, rate] of Object.entries(SECONDS_PER_CUBE)) {
      if (rate * cubes * (problem.isComplex ? 3 : 1) > Math.max(FREE_SECONDS, DIAGNOSIS_SHARE * secondsSpent)) return;
      const method = methodNamed(id);
      const options = resolveOptions({ ...problem, options: {} }, method, { method: id });
      if (method.kind !== "direct" || obstacleTo(problem, method, options) !== undefined) continue;
      const ignore = () => undefined;
      this.quietly(() => {
        const solver = method.prepare({ problem, options, scope, chose: ignore, warn: ignore, found: ignore });
        if (solver.kind === "solver") this.sensitivity = solver.sensitivity?.() ?? this.sensitivity;
      });
      return;
    }
  }

  /** Work that is stopped, or that fails, just leaves the verdict without its evidence. */
  quietly<T>(work: () => T): T | undefined {
    if (stopRequested()) return undefined;
    try {
      return work();
    } catch (error) {
      if (error instanceof Breakdown) this.singularity = error.singular ?? this.singularity;
      else if (![Interrupted, OutOfMemory, NoConvergence, SingularMatrix].some((kind) => error instanceof kind))
        throw error;
      return undefined;
    }
  }

  private findRank(): RankEvidence | undefined {
    const { problem, scope } = this.bench;
    if (!this.inverse) {
      if (entryCount(problem.unknowns) > MOST_RANKED_ENTRIES || tooLargeForKronecker(problem, MOST_RANK_WORK)) return;
      reportStage("Finding the rank");
      this.inverse = new PseudoInverse(scope, new KroneckerForm(scope, problem));
    }
    const { inverse } = this;
    return { inverse, consistent: withScope((work) => inverse.isConsistent(this.bench.f, this.bench.nearest(work))) };
  }
}
