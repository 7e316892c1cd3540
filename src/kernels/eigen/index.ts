// Householder reflectors and the QR iteration. Each entry point picks the real or the complex instance of a routine:
// a `plane`, the distance in bytes to the imaginary parts, is 0 for real data.
import * as francis from "./francis";
import * as householder from "./householder";
import { Window } from "./window";

export function makeReflector(n: i32, x: usize, plane: usize): f64 {
  return plane ? householder.makeReflector<v128>(n, x, plane) : householder.makeReflector<f64>(n, x, plane);
}

export function reflectRows(
  rows: i32,
  cols: i32,
  tau: f64,
  v: usize,
  vPlane: usize,
  a: usize,
  plane: usize,
  ld: i32,
): void {
  if (plane) householder.reflectRows<v128>(rows, cols, tau, v, vPlane, a, plane, ld);
  else householder.reflectRows<f64>(rows, cols, tau, v, vPlane, a, plane, ld);
}

function asReal(window: usize): Window<f64> {
  return changetype<Window<f64>>(window);
}

function asComplex(window: usize): Window<v128> {
  return changetype<Window<v128>>(window);
}

function isComplex(window: usize): bool {
  return asReal(window).plane != 0;
}

/** Fills in the record at `window`, which needs 64 doubles. */
export function describeWindow(window: usize, origin: usize, plane: usize, ld: i32, order: i32, above: i32): void {
  const w = asReal(window);
  w.origin = origin;
  w.plane = plane;
  w.ld = ld;
  w.order = order;
  w.above = above;
}

export function deflateBlock(w: usize, end: i32): i32 {
  return isComplex(w) ? francis.deflateBlock<v128>(asComplex(w), end) : francis.deflateBlock<f64>(asReal(w), end);
}
