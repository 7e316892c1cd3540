/** Figures and outcomes in words, alike in the result, the terminal and the editor. */
import type { Status } from "../methods/findings";
import type { RunReport } from "./result";

export const isAnswer = (status: Status): boolean => status === "converged" || status === "least-squares";

export const isExact = ({ solution = {} }: RunReport): boolean => Object.values(solution).some(({ text }) => text);

export function duration(seconds: number): string {
  if (seconds < 1) return `${Number((1000 * seconds).toPrecision(2))} ms`;
  return `${Number(seconds.toPrecision(seconds < 10 ? 2 : 3))} s`;
}

/** Two significant digits: "3.2e-11". */
export function figure(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "–" : "∞";
  if (value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1000)) return String(Number(value.toPrecision(2)));
  return value.toExponential(1).replace("e+", "e");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
