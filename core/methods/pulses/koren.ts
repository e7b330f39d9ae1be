// Koren and Masory (1981): the clock that drives a pulse rule.
//
// Invariant: a block's N iterations are spread evenly over its length L, at the frequency F = V·N/L of eq. 1 for the
// scheduled feed V. A rule whose iterations differ in length thus keeps the mean feed, and shows its own variation.
import type { PulseName } from '../choice.ts';
import type { PulseGenerator } from '../stages.ts';
import { dda } from './dda.ts';
import { directSearch, improvedDirectSearch } from './direct-search.ts';
import type { PulseRule } from './rules.ts';
import { stairs } from './stairs.ts';
import { trainOf } from './train.ts';

export const PULSE_RULES: Readonly<Record<PulseName, PulseRule>> = {
  dda,
  stairs,
  'direct-search': directSearch,
  'improved-direct-search': improvedDirectSearch,
};

export function generatorOf(name: PulseName): PulseGenerator {
  return {
    follow(block, steps, { chordTolerance }) {
      // The paper gives N for a quarter circle only, so a first run counts it.
      let iterations = 0;
      for (const trial = trainOf(PULSE_RULES[name], block, chordTolerance); trial.advance();) iterations++;

      const train = trainOf(PULSE_RULES[name], block, chordTolerance);
      const length = steps.reduce((sum, step) => sum + step, 0);
      const points = [train.point()];
      let [covered, made] = [0, 0];
      for (const step of steps) {
        covered += step;
        for (const due = Math.round((iterations * covered) / length); made < due; made++) train.advance();
        points.push(train.point());
      }
      // A block too small for one pulse is crossed by the landing alone.
      return { points, steps, fallbacks: iterations === 0 ? steps.length : 0 };
    },
  };
}
