import { binary } from "../../kernels/generated/frontal";
import { loadKernels } from "../runtime/memory";

export const frontalKernels = loadKernels(binary);
