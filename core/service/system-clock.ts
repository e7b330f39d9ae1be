import type { Clock } from '../control/clock.ts';

export const systemClock: Clock = { now: () => performance.now() / 1000 };
