import { describe, expect, it } from 'vitest';
import { FITTERS, INTERPOLATORS, methodOf, PULSES, SCHEDULERS } from '../../core/methods/catalogue.ts';
import { PAPER_NAMES } from '../../core/methods/choice.ts';
import { objectionTo, planRun } from '../../core/methods/pipeline.ts';
import { mill } from '../support/machines.js';
import { hardBlocks, line, nurbs } from './support/curves.js';
import { claimsBrokenBy, expectSound, runOf } from './support/property.js';

/** For a longer run, set METHOD_SEEDS. */
const SEEDS = Array.from({ length: Number(process.env.METHOD_SEEDS ?? 1) }, (_, i) => i + 1);

const PLAIN = { fitter: FITTERS.exact, scheduler: SCHEDULERS['s-curve'], interpolator: INTERPOLATORS['second-order'] };
const papers = PAPER_NAMES.map((method) => [method, methodOf({ method })]);
const isInAPaper = (stage) => papers.some(([, method]) => Object.values(method).includes(stage));
const otherStages = Object.entries({
  fitter: FITTERS,
  scheduler: SCHEDULERS,
  interpolator: INTERPOLATORS,
  pulses: PULSES,
})
  .flatMap(([kind, stages]) => Object.entries(stages).map(([name, stage]) => [kind, name, stage]))
  .filter(([, , stage]) => !isInAPaper(stage))
  .map(([kind, name, stage]) => [`the ${kind} ${name}`, { ...PLAIN, [kind]: stage }]);

const NURBS_OVER_DEGREE_TWO = ['a quintic', 'a cusp', 'repeated control points', 'extreme weights'];
const OTHER_CURVES = [
  'a helix',
  'a quadratic',
  'a curve that doubles back',
  'repeated control points on a conic',
  'extreme weights on a conic',
];

/** Any other method takes every block. */
function refusedBy(method) {
  if ('pulses' in method) return [...NURBS_OVER_DEGREE_TWO, ...OTHER_CURVES];
  return method.interpolator === INTERPOLATORS.implicit ? NURBS_OVER_DEGREE_TWO : [];
}

// prettier-ignore
const GENTLE = { 'a line': line([0, 0], [8, 5]), 'a parabola': nurbs(2, [[0, 0], [5, 2], [12, 0]]) };
const [ACCELERATION, JERK] = ['tangentialAcceleration', 'tangentialJerk'];

/** Where a paper's own rule breaks a limit that the schedule holds, however gentle the block. */
function ownBreachesOf(method, name) {
  // Whole length units make every period's step jitter.
  if ('pulses' in method) return method.scheduler.claims.filter((claim) => claim !== 'feed');
  // Its predictor lags where the acceleration changes.
  if (method.interpolator === INTERPOLATORS['adams-bashforth']) return [ACCELERATION];
  // It stops by the parameter, which runs evenly only on a line.
  return method.interpolator === INTERPOLATORS.hybrid && name !== 'a line' ? [ACCELERATION, JERK] : [];
}

describe.each([...papers, ...otherStages])('%s', (_, method) => {
  it.each(SEEDS)('goes from rest to rest within the limits that it claims, seed %i', (seed) => {
    const refused = Object.entries(hardBlocks(seed)).filter(([name, blocks]) => {
      try {
        return !expectSound(method, blocks);
      } catch (error) {
        error.message = `on ${name}: ${error.message}`;
        throw error;
      }
    });
    expect(refused.map(([name]) => name).sort()).toEqual(refusedBy(method).sort());
  });

  it('holds them in its setpoints too, by its own rule, on gentle blocks', () => {
    for (const [name, block] of Object.entries(GENTLE).filter(([, block]) => !objectionTo(block, method))) {
      const [planned] = planRun(runOf([block]), method, mill());
      expect(planned.fallbacks, `fallbacks on ${name}`).toBe(0);
      expect(claimsBrokenBy(planned, method.scheduler), name).toEqual(ownBreachesOf(method, name));
    }
  });
});

describe('the property', () => {
  const withPoints = (change) => ({
    ...PLAIN,
    interpolator: {
      interpolate(...given) {
        const motion = PLAIN.interpolator.interpolate(...given);
        return { ...motion, points: change(motion.points) };
      },
    },
  });

  it('is broken by a miss of the end, which the pipeline would spread', () => {
    const method = withPoints((points) => points.map(([x, y, z]) => [0.9999 * x, y, z]));
    expect(() => expectSound(method, [GENTLE['a line']])).toThrow("the interpolator's end");
  });

  it('is broken by a jump along the path', () => {
    const method = withPoints((points) => points.with(100, points[110]));
    expect(() => expectSound(method, [GENTLE['a line']])).toThrow("a chord's difference");
  });

  it.each(['tangentialJerk', 'normalAcceleration', 'normalJerk', 'chordTolerance', 'joints'])(
    'is broken by a false claim of %s',
    (claim) => {
      const method = { ...PLAIN, scheduler: { ...SCHEDULERS.trapezoid, claims: [claim] } };
      expect(() => Object.values(hardBlocks(1)).forEach((blocks) => expectSound(method, blocks))).toThrow(claim);
    },
  );
});
