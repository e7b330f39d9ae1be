import { describe } from 'vitest';
import { ptyBench } from './benches.js';
import { GRBL_MILL, KLIPPER_MILL } from './machines.ts';
import { conforms } from './suite.js';

describe('a Klipper board on a pty', () => conforms(() => ptyBench(KLIPPER_MILL), { firmware: /^Klipper/ }));

describe('a Grbl board on a pty', () =>
  conforms(() => ptyBench(GRBL_MILL), { firmware: /^Grbl/, stopsUnaided: false }));
