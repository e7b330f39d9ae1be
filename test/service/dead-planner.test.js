// The built planner worker is ended in the middle of a job. The machine runs on a virtual clock.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { WorkerPlanner } from '../../core/service/motion/worker-planner.ts';
import { mill } from '../support/machines.js';
import { expectWithinLimits } from '../support/measure.js';
import { Rig } from '../support/rig.js';

const PLANNER = new URL('../../dist/node/planner-worker.cjs', import.meta.url);
const profile = mill({ period: 0.004 });
/** To and fro along X for half a minute, which is far more than is planned ahead. */
const LONG_JOB = `G21 G90 G61.1 M3 S1000 F600\n${'G1 X10\nX0\n'.repeat(15)}M2`;

test.each(['between two requests', 'with a request in hand'])(
  'a planner that dies %s brings the tool to rest on its path, and says so',
  async (when) => {
    const [workers, asked] = [[], []];
    const start = () => workers[workers.push(new Worker(PLANNER, { workerData: profile })) - 1];
    onTestFinished(() => Promise.all(workers.map((worker) => worker.terminate())));
    const planner = new WorkerPlanner(start);
    const rig = new Rig({
      profile,
      wrapPlanner: () => ({ ask: (request) => asked[asked.push(planner.ask(request)) - 1] }),
    });
    const isAsking = () => asked.some(({ reply }) => !reply);
    async function until(holds) {
      for (rig.until((status) => holds(status) || isAsking()); !holds(rig.status);) {
        await once(workers.at(-1), 'message');
        rig.until((status) => holds(status) || isAsking());
      }
    }

    rig.start(LONG_JOB);
    await until(({ job, speed }) => job?.elapsed > 1.5 && speed > 9 && !isAsking());
    // Without a turn of the event loop in between, so no answer can come.
    if (when === 'with a request in hand') rig.until(isAsking);
    workers[0].removeAllListeners('message');
    await workers[0].terminate();
    rig.until('idle');

    expect(rig.result.outcome).toBe('failed');
    expect(rig.status).toMatchObject({ homed: true, speed: 0, spindle: { direction: 'off' } });
    expect(rig.status.notice).toMatch(/The planner ended unexpectedly: exit code 1.*line \d+/);
    expect(rig.setpoints.filter(([x, y, z]) => x < -1e-6 || x > 10 + 1e-6 || y !== 0 || z !== 0)).toEqual([]);
    expectWithinLimits(rig.setpoints, profile);

    if (when === 'between two requests') return;
    rig.start('G21 G90 G0 Y1\nM2');
    await until(({ state }) => state === 'idle');
    expect([rig.result.outcome, workers.length]).toEqual(['finished', 2]);
  },
);
