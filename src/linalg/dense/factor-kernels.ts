import { binary } from "../../kernels/generated/factor";
import { loadKernels } from "../runtime/memory";

export const factorKernels = loadKernels(binary);
