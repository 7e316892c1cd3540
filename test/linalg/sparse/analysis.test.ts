import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { withScope } from "../../../src/linalg/runtime/scope";
import { planFronts } from "../../../src/linalg/sparse/analysis";
import { assemblyTree, treeSizes } from "../../../src/linalg/sparse/assembly-tree";
import { dissectionOrder } from "../../../src/linalg/sparse/dissection";
import { graphOf, pencilPattern } from "../../../src/linalg/sparse/graph";
import { minimumDegreeOrder } from "../../../src/linalg/sparse/minimum-degree";
import { SparsePencil } from "../../../src/linalg/sparse/pencil";
import { gridEntries, randomEntries, sparseOf } from "../../support/sparse";

const graphOfEntries = (order, entries) =>
  withScope((scope) => graphOf(pencilPattern(sparseOf(scope, order, entries), null)));

/** Plays the elimination on sets: the later neighbours of each vertex at its turn. */
function eliminationDegrees({ order, start, neighbours }, sequence) {
  const sets = Array.from({ length: order }, (_, v) => new Set(neighbours.subarray(start[v], start[v + 1])));
  return Array.from(sequence, (v) => {
    for (const w of sets[v]) {
      sets[w].delete(v);
      for (const other of sets[v]) if (other !== w) sets[w].add(other);
    }
    return sets[v].size;
  });
}

describe("the symbolic analysis", () => {
  it("orders every vertex once, and gives each front the border that elimination does", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 90 }), fc.nat(3), fc.nat(), (order, perColumn, seed) => {
        const graph = graphOfEntries(order, randomEntries(order, perColumn, false, seed));
        const { sequence, firstPivot, border } = planFronts(graph);
        expect(sequence.toSorted()).toEqual(sequence.map((_, v) => v));
        const degrees = eliminationDegrees(graph, sequence);
        expect([...border]).toEqual(Array.from(border, (_, s) => degrees[firstPivot[s + 1] - 1]));
      }),
      { numRuns: 50 },
    );
  });

  it("dissects any graph, connected or not, into an order of all its vertices", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 600 }), fc.nat(3), fc.nat(), (order, perColumn, seed) => {
        const natural = new Int32Array(order).map((_, v) => v);
        const graph = graphOfEntries(order, randomEntries(order, perColumn, false, seed));
        expect(dissectionOrder(graph, natural).toSorted()).toEqual(natural);
      }),
      { numRuns: 30 },
    );
  });

  it("takes dissection on a cube, where it halves the work of minimum degree", () => {
    const edges = Array.from({ length: 24 ** 3 }, (_, v) =>
      [1, 24, 576].filter((step) => Math.floor(v / step) % 24 < 23).map((step) => [v, v + step, 1]),
    );
    const graph = graphOfEntries(24 ** 3, edges.flat());
    const greedy = treeSizes(assemblyTree(graph, minimumDegreeOrder(graph)));
    expect(treeSizes(planFronts(graph)).work).toBeLessThan(greedy.work / 2);
  });

  it("orders a tree without fill", () => {
    const edges = Array.from({ length: 499 }, (_, v) => [v + 1, v >> 2, 1]);
    const graph = graphOfEntries(500, edges);
    expect(Math.max(...eliminationDegrees(graph, minimumDegreeOrder(graph)))).toBe(1);
  });

  it("needs far less for a grid than its band does", () => {
    const graph = graphOfEntries(10000, gridEntries(100));
    const banded = treeSizes(
      assemblyTree(
        graph,
        new Int32Array(10000).map((_, v) => v),
      ),
    );
    expect(treeSizes(planFronts(graph)).panelEntries).toBeLessThan(banded.panelEntries / 3);
  });

  it("leads to the determinant of a tridiagonal matrix", () =>
    withScope((scope) => {
      const path = Array.from({ length: 99 }, (_, v) => [
        [v, v + 1, -4e3],
        [v + 1, v, -250],
      ]).flat();
      const factorization = new SparsePencil(scope, sparseOf(scope, 100, path), null).factor(scope, 1, 2e3);
      expect(factorization.logDeterminant()).toBeCloseTo(Math.log(101) + 100 * Math.log(1e3), 9);
    }));
});
