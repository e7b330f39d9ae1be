import { describe } from 'vitest';
import { writtenOnEthercat } from '../support/ethercat-profiles.js';
import { busBench } from './benches.js';
import { SIMULATED_MILL } from './machines.ts';
import { conforms } from './suite.js';

describe('servo drives behind the real EtherCAT bridge', () =>
  conforms(() => busBench(writtenOnEthercat(SIMULATED_MILL)), { firmware: /^EtherCAT bridge/ }));
