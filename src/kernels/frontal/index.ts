// The dense work of the multifrontal factorization. A front is a square column-major matrix without padding.
// `plane` is the distance in bytes from a real part to its imaginary part, and 0 for real data.
// The inner functions are exported too, so that V8 can optimise them while an outer loop is running.
export { addContribution, addEntries, copyBytes, keepContribution, keepLower, keepUpper } from "./assemble";
export { eliminatePanel, eliminateSymmetricPanel, finishPivotRows, subtractProduct, updateColumns } from "./eliminate";
export { equilibrationSweep, scaleEntries } from "./equilibrate";
export { backward, backwardFront, forward, forwardFront, loadPair, renumber, storePair } from "./substitute";
