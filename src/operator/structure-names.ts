export const STRUCTURES = [
  "symmetric",
  "skew-symmetric",
  "hermitian",
  "skew-hermitian",
  "centrosymmetric",
  "anti-centrosymmetric",
  "bisymmetric",
  "skew-anti-symmetric",
] as const;

export type Structure = (typeof STRUCTURES)[number];
