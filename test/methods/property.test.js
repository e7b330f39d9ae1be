import { describe, expect, it } from 'vitest';
import { FITTERS, INTERPOLATORS, methodOf, PULSES, SCHEDULERS } from '../../core/methods/catalogue.ts';
import { PAPER_NAMES } from '../../core/methods/choice.ts';
import { hardBlocks } from './support/curves.js';
import { expectSound } from './support/property.js';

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

describe.each([...papers, ...otherStages])('%s', (_, method) => {
  it.each(SEEDS)('goes from rest to rest within the limits that it claims, seed %i', (seed) => {
    const applied = Object.entries(hardBlocks(seed)).filter(([name, blocks]) => {
      try {
        return expectSound(method, blocks);
      } catch (error) {
        error.message = `on ${name}: ${error.message}`;
        throw error;
      }
    });
    expect(applied.length).toBeGreaterThanOrEqual(6);
  });
});
