export { rotateColumns, rotateComplex, rotateRows } from "./rotation";
export { sequenceOnColumns, sequenceOnRows } from "./sequence";
