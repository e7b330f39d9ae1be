// Kong and Yang, section 4.2.4: the coarse speed is the feed until the length is used up, and a filter smooths it.
import { convolve, cruiseFor } from '../convolution.ts';
import type { Scheduler } from '../stages.ts';

export const speedConvolution: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk'],
  schedule({ length }, setting) {
    const { step, count, lengths } = cruiseFor(length, setting);
    return Float64Array.from(convolve(new Array<number>(count).fill(step), lengths));
  },
};
