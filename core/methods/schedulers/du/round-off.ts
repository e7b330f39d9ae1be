// Du's section 3.5: whole periods miss a block's length by a little, which is spread over its ramps.
//
// The spread has corners, and each is a period of extra jerk that the paper does not count: the smaller the ramps, the
// larger it is. So a block is checked, and planned again with gentler ramps until the limits hold.
import type { AxisLimits } from '../../s-curves.ts';
import { profileOf, rampSteps, wholeRamp, type Block, type BlockProfile, type WholeRamp } from './profiles.ts';

/** Of the acceleration and the jerk, in the order tried. */
const SHARES = [1, 0.97, 0.94, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5];
/** The next block, or the next track, can add this much of the jerk limit to the period beside it. */
const NEIGHBOUR_SHARE = 1 / 6;
const ROUNDING = 1 + 1e-6;

/** Equations 29 and 32: up by one each period from 0, level while the acceleration is, and down again. */
export function spreadOver({ jerkPeriods, steadyPeriods }: WholeRamp): number[] {
  const count = 2 * jerkPeriods + steadyPeriods;
  return Array.from({ length: count }, (_, i) => Math.min(i, jerkPeriods, count - 1 - i));
}

export function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function plainSteps({ rise, fall }: BlockProfile, cruisePeriods: number, period: number): number[] {
  return rampSteps(rise, period).concat(Array<number>(cruisePeriods).fill(rise.to * period), rampSteps(fall, period));
}

/** Equations 25 to 34. They divide by zero where no ramp has over two periods, and then there is no answer. */
export function compensatedSteps(
  profile: BlockProfile,
  cruisePeriods: number,
  length: number,
  period: number,
): number[] | undefined {
  const shares = spreadOver(profile.rise).concat(Array<number>(cruisePeriods).fill(0), spreadOver(profile.fall));
  if (sumOf(shares) === 0) return undefined;
  const steps = plainSteps(profile, cruisePeriods, period);
  const unit = (length - sumOf(steps)) / sumOf(shares);
  return steps.map((step, i) => step + shares[i] * unit);
}

function holdsLimits(steps: readonly number[], { from, to }: Block, limits: AxisLimits, period: number): boolean {
  return steps.every((step, i) => {
    const [before, after] = [steps[i - 1] ?? from * period, steps[i + 1] ?? to * period];
    const isAtJoin = i === 0 || i === steps.length - 1;
    const jerk = (isAtJoin ? 1 - NEIGHBOUR_SHARE : 1) * limits.jerk;
    return (
      step >= 0 &&
      step <= ROUNDING * limits.velocity * period &&
      Math.abs(after - step) <= ROUNDING * limits.acceleration * period ** 2 &&
      Math.abs(after - 2 * step + before) <= ROUNDING * jerk * period ** 3
    );
  });
}

/** Steps that cover the block exactly and hold the limits, unless its ramps are too small or too tight for that. */
export function exactSteps(block: Block, limits: AxisLimits, period: number): number[] | undefined {
  for (const share of SHARES) {
    const gentler = { ...limits, acceleration: share * limits.acceleration, jerk: share * limits.jerk };
    if (wholeRamp(block.from, block.to, gentler, period).length > ROUNDING * block.length) break;
    const profile = profileOf(block, gentler, period);
    for (const cruisePeriods of [Math.floor(profile.cruisePeriods), Math.ceil(profile.cruisePeriods)]) {
      const steps = compensatedSteps(profile, cruisePeriods, block.length, period);
      if (steps && holdsLimits(steps, block, limits, period)) return steps;
    }
  }
  return undefined;
}

/** Steps that hold the limits, and miss the block's length by what `round` makes of its cruise. */
export function roundedSteps(
  block: Block,
  limits: AxisLimits,
  period: number,
  round: (periods: number) => number,
): number[] {
  const profile = profileOf(block, limits, period);
  return plainSteps(profile, round(profile.cruisePeriods), period);
}
