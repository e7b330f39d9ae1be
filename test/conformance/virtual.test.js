import { describe } from 'vitest';
import { emulatorBench, simulatorBench } from './benches.js';
import { GRBL_MILL, KLIPPER_MILL, SIMULATED_MILL } from './machines.ts';
import { conforms } from './suite.js';

describe('the simulator', () => conforms(() => simulatorBench(SIMULATED_MILL)));

describe('a Klipper board', () => conforms(() => emulatorBench(KLIPPER_MILL), { firmware: /^Klipper/ }));

describe.each(['grbl', 'grblHAL', 'FluidNC'])('a %s board', (firmware) =>
  conforms(() => emulatorBench(GRBL_MILL, { firmware }), { firmware: new RegExp(firmware, 'i'), stopsUnaided: false }),
);
