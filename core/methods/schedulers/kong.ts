// Kong and Yang, section 4.2.4: the coarse speed is the feed until the length is used up, and a filter smooths it.
import { convolve, cruiseFor } from '../convolution.ts';
import type { Scheduler } from '../stages.ts';

export const speedConvolution: Scheduler = {
  claims: ['feed', 'tangentialAcceleration', 'tangentialJerk'],
  schedule({ length }, setting) {
    const { step, lengths } = cruiseFor(length, setting);
    const coarse = Array.from({ length: Math.ceil(length / step) }, (_, i) => Math.min(step, length - i * step));
    return Float64Array.from(convolve(coarse, lengths));
  },
};
