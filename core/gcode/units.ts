export interface Units {
  readonly name: 'mm' | 'in';
  readonly millimetres: number;
  /** The mismatch that coordinates rounded to 0.01 mm or 0.001 in can cause: 2√2 of the last place. */
  readonly roundingMm: number;
}

export const MILLIMETRES: Units = { name: 'mm', millimetres: 1, roundingMm: 0.03 };
export const INCHES: Units = { name: 'in', millimetres: 25.4, roundingMm: 0.003 * 25.4 };

export const SECONDS_PER_MINUTE = 60;

/** Lengths closer than this differ by floating-point error only, as after many G91 moves. */
export const NOISE_MM = 1e-8;

/** For a message: in the units that the line was written in. */
export function describeLength(lengthMm: number, units: Units): string {
  return `${Number((lengthMm / units.millimetres).toFixed(5))} ${units.name}`;
}
