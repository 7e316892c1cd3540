// The symmetric eigenproblem.
export { isolateEigenvalue, rotate } from "./ql";
export { addFourColumns, addSymmetricProduct } from "./symmetric-product";
export { includeRoot, secularRoot, secularVector } from "./secular";
