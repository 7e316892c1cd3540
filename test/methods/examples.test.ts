import { expect, it } from "vitest";
import { example, iterate } from "../support/iterative";

const countsOf = (name) => {
  const content = example(name);
  return content.compare.map(({ method, options }) => {
    const run = iterate(content, method, { ...content.options, ...options });
    expect(["converged", "least-squares"]).toContain(run.status);
    return run.iterations;
  });
};

const isDescending = (counts) => counts.every((count, k) => k === 0 || count < counts[k - 1]);

it("Wang and Song's methods finish in their order: GI, RGI, AGI, JGI, AJGI", () => {
  expect(countsOf("wang-song-4-1")).toSatisfy(isDescending);
});

it.each(["huang-ma-4-3", "huang-ma-4-4"])("in %s, GCR leads, and LSQR keeps up with CGLS", (name) => {
  const [gcr, lsqr, cgls] = countsOf(name);
  expect(gcr).toBeLessThan(lsqr);
  expect(lsqr).toBeLessThan(1.1 * cgls);
});

it("on Hajarian's first example, Bi-CG and Bi-CR need a tenth of the steps of LSQR", () => {
  const [bicg, bicr, lsqr] = ["bicg", "bicr", "lsqr"].map((id) => iterate(example("hajarian-1"), id).iterations);
  expect(Math.max(bicg, bicr)).toBeLessThan(lsqr / 10);
});

it("Yan and Ma's first example has a solution only with its misprints corrected", () => {
  const content = example("yan-ma-4-1");
  expect(iterate(content, "mcg").status).toBe("converged");
  content.matrices.G2[0][2] = 390;
  content.matrices.G3[0][2] = 211;
  expect(iterate(content, "mcg").reason).toMatch(/inconsistent/);
});
