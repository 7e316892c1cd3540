import { binary } from "../kernels/generated/vector";
import { loadKernels } from "./runtime/memory";

export const vectorKernels = loadKernels(binary);
