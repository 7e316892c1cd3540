/** What sets one gradient method apart from another, and the step that follows from it for one problem. */
import * as z from "zod";
import type { Operator } from "../../operator/operator";
import type { IterationContext } from "../method";
import type { Direction } from "./directions";
import { sequentialFactor, type StepNorms } from "./schemes";
import { StepSpectrum } from "./spectrum";

export const muOption = z
  .number()
  .positive()
  .optional()
  .describe("The step size μ. Default: worked out from the spectrum of the iteration.");
export const omegaOption = z.number().gt(0).lt(1).default(0.5).describe("The relaxation factor ω, between 0 and 1.");

export interface GradientOptions {
  mu?: number;
  omega?: number;
}

export interface Variant {
  direction: Direction;
  /** The step h for mu = 1, with p terms. */
  step(p: number, omega: number): number;
  /** Makes the scheme sequential: the weight of term j, from 0, up to a common factor. */
  weight?(j: number, omega: number): number;
  defaultStep(spectrum: StepSpectrum, L: Operator): number;
}

export const averagedStep = (p: number): number => 1 / p;
export const relaxedStep = (p: number, omega: number): number => (4 * omega * (1 - omega)) / (p * p);

/** For directions other than the gradient: a little short of the best step, since the Ritz values are rough. */
export function cautiousStep(spectrum: StepSpectrum): number {
  return spectrum.longestStep > 0 ? 0.9 * spectrum.bestStep : 1 / spectrum.radius;
}

export class Plan {
  readonly spectrum: StepSpectrum;
  readonly norms: StepNorms = { last: NaN };
  private readonly termCount: number;
  private readonly omega: number;
  private readonly operatorScale: number;
  private readonly L: Operator;
  private step: number | undefined;

  constructor(
    private readonly variant: Variant,
    { L, options, operatorScale }: IterationContext<GradientOptions>,
    readonly D: Operator,
  ) {
    this.L = L;
    this.spectrum = new StepSpectrum(L, D);
    this.termCount = L.system.terms.length;
    this.omega = options.omega ?? 0.5;
    this.operatorScale = variant.direction.power === 0 ? 1 : operatorScale;
    this.step = options.mu === undefined ? undefined : this.stepFor(options.mu);
  }

  get h(): number {
    return (this.step ??= this.variant.defaultStep(this.spectrum, this.L));
  }

  halveStep(): void {
    this.step = this.h / 2;
  }

  get isSequential(): boolean {
    return this.variant.weight !== undefined;
  }

  /** Whether the scheme is plain descent on ‖R‖², whose convergence is known exactly. */
  get isDescent(): boolean {
    return this.D === this.L && !this.isSequential;
  }

  stepFor(mu: number, omega = this.omega): number {
    return (mu / this.operatorScale / this.operatorScale) * this.variant.step(this.termCount, omega);
  }

  /** In the user's units. */
  muFor(h: number): number {
    return (h / this.variant.step(this.termCount, this.omega)) * this.operatorScale * this.operatorScale;
  }

  weights(omega = this.omega): number[] {
    const weights = Array.from({ length: this.termCount }, (_, j) => this.variant.weight?.(j, omega) ?? 1);
    const sum = weights.reduce((a, b) => a + b);
    return weights.map((weight) => weight / sum);
  }

  /** The spectral radius of one iteration. */
  factor(h: number, omega = this.omega): number {
    return this.isSequential ? sequentialFactor(this.L, this.D, h, this.weights(omega)) : this.spectrum.factor(h);
  }

  /** The step at which the factor crosses 1, to about 2% for a sequential scheme; 0 if small steps diverge too. */
  longestStep(): number {
    const { longestStep } = this.spectrum;
    if (!this.isSequential || longestStep === 0) return longestStep;
    let [low, high] = [0, longestStep];
    for (let round = 0; round < 8 && this.factor(high) < 1; round++) [low, high] = [high, 2 * high];
    for (let round = 0; round < 16 && high - low > 0.02 * high; round++) {
      const middle = (low + high) / 2;
      if (this.factor(middle) < 1) low = middle;
      else high = middle;
    }
    return low;
  }
}
