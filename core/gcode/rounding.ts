// Numbers as G-code can hold them: plain decimals, never an exponent.
import type { Vector } from '../geometry/vector.ts';

const STEPS_PER_MM = 1e6;
export const RESOLUTION_MM = 1 / STEPS_PER_MM;

/** The result prints without an exponent, and reads back as the same number. */
export function roundLength(mm: number): number {
  return Math.round(mm * STEPS_PER_MM) / STEPS_PER_MM;
}

export function roundPoint([x, y, z]: Vector): Vector {
  return [roundLength(x), roundLength(y), roundLength(z)];
}

/** Drops the floating-point error that a change of units leaves. */
export function significant(value: number): number {
  return Number(value.toPrecision(12));
}

/** Every digit of a number below 1e21. */
export function exact(value: number): string {
  const [digits, exponent] = String(Math.abs(value)).split('e-');
  const size = exponent === undefined ? digits : `0.${'0'.repeat(Number(exponent) - 1)}${digits.replace('.', '')}`;
  return value < 0 ? `-${size}` : size;
}
