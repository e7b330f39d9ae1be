import { PULSE_NAMES } from '../../../core/methods/choice.ts';
import { stepsOf } from './steps.ts';

addEventListener('message', ({ data: radius }: MessageEvent<number>) => {
  postMessage(PULSE_NAMES.map((name) => stepsOf(name, radius)));
});
