import { it } from 'vitest';
import { monkeyWith } from './monkey.js';

// At 21, a cancel meets the end of its jog. test/bench/grbl-monkey.js tries many more.
it.each([
  { seed: 21, firmware: 'grbl' },
  { seed: 2, firmware: 'grblHAL', isLaser: true },
  { seed: 3, firmware: 'FluidNC' },
])('keeps the screen and the iron in agreement, whatever is pressed: %j', (options) => {
  monkeyWith({ ...options, presses: 200 });
});
