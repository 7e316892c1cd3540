/** A·X + X·B = C with the solution [1; 2]. */
export const SMALL = {
  equation: "A*X + X*B = C",
  matrices: {
    A: [
      [4, 1],
      [2, 5],
    ],
    B: [[3]],
    C: [[9], [18]],
  },
};

export const SMALL_CSV = "equation,A*X + X*B = C\nA\n4,1\n2,5\nB\n3\nC\n9\n18\n";

export function withMatrices(matrices) {
  return { ...SMALL, matrices: { ...SMALL.matrices, ...matrices } };
}
