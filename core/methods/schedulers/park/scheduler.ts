// Park, 2004: the first stage finds the speeds that the chord error allows, and the second smooths the way between them.
import type { Scheduler } from '../../stages.ts';
import { chordCaps } from './first-stage.ts';
import { filterUnder } from './second-stage.ts';

export const twoStage: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk', 'chordTolerance'],
  schedule: (track, setting) => filterUnder(chordCaps(track, setting), track.length, setting),
};
