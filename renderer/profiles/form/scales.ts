// The units in which the form shows a profile's figures, which are in mm, degrees and seconds.
import { SECONDS_PER_MINUTE } from '../../common/format.ts';

const FIXED_SCALES = {
  rpm: { unit: 'rpm', perShown: 1 },
  seconds: { unit: 's', perShown: 1 },
  milliseconds: { unit: 'ms', perShown: 1e-3 },
  microseconds: { unit: 'µs', perShown: 1e-6 },
  hertz: { unit: 'Hz', perShown: 1 },
  amperes: { unit: 'A', perShown: 1 },
  ohms: { unit: 'Ω', perShown: 1 },
  plain: { unit: '', perShown: 1 },
};

export type Motion = 'position' | 'speed' | 'acceleration' | 'jerk' | 'perSpeed' | 'perAcceleration';
export type Quantity = `${'linear' | 'rotary'}.${Motion}` | keyof typeof FIXED_SCALES;

export interface Scale {
  readonly unit: string;
  /** The profile's figure for a shown 1. */
  readonly perShown: number;
}

/** The screen's unit of length. */
export type LengthUnit = Scale;

/** Fewer than a profile is written with, so that 5000 mm/min comes back from mm/s as 5000. */
const SHOWN_DIGITS = 10;

export function scaleOf(quantity: Quantity, length: LengthUnit): Scale {
  if (quantity in FIXED_SCALES) return FIXED_SCALES[quantity as keyof typeof FIXED_SCALES];
  const [kind, motion] = quantity.split('.') as [string, Motion];
  const { unit, perShown } = kind === 'rotary' ? { unit: '°', perShown: 1 } : length;
  // A drive's effort for one mm/s² would be all leading zeros.
  const large = unit === 'mm' ? { unit: 'm', perShown: 1000 } : { unit, perShown };
  const scales: Record<Motion, Scale> = {
    position: { unit, perShown },
    speed: { unit: `${unit}/min`, perShown: perShown / SECONDS_PER_MINUTE },
    acceleration: { unit: `${unit}/s²`, perShown },
    jerk: { unit: `${unit}/s³`, perShown },
    perSpeed: { unit: `per ${large.unit}/s`, perShown: 1 / large.perShown },
    perAcceleration: { unit: `per ${large.unit}/s²`, perShown: 1 / large.perShown },
  };
  return scales[motion];
}

export function toShown(value: number, { perShown }: Scale): number {
  return Number((value / perShown).toPrecision(SHOWN_DIGITS));
}

/** For reading, not for editing: without needless decimals or the unit. */
export function figureOf(value: number, scale: Scale, decimals = 3): string {
  const shown = toShown(value, scale);
  return String(Math.abs(shown) < 1 ? Number(shown.toPrecision(4)) : Number(shown.toFixed(decimals)));
}

export function withUnit(value: number, scale: Scale, decimals?: number): string {
  return `${figureOf(value, scale, decimals)}${scale.unit === '' || scale.unit.startsWith('°') ? '' : ' '}${scale.unit}`;
}
