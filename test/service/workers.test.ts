import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { PlanningRequest } from '../../core/control/planning.ts';
import { MotionLink } from '../../core/service/motion/motion-link.ts';
import { WorkerPlanner } from '../../core/service/motion/worker-planner.ts';

function workerOf(body: string): Worker {
  const worker = new Worker(`const port = require('node:worker_threads').parentPort; ${body}`, { eval: true });
  onTestFinished(async () => void (await worker.terminate()));
  return worker;
}

const ECHO = `port.on('message', (request) => {
  if (request.word === 'throw') throw new Error('out of luck');
  if (request.word === 'exit') process.exit(3);
  port.postMessage(request);
});`;

test.each([
  ['throw', 'out of luck'],
  ['exit', 'exit code 3'],
])(
  'a planner worker that dies (%s) fails all that is pending, and the next request gets a new one',
  async (how, why) => {
    const workers: Worker[] = [];
    const planner = new WorkerPlanner(() => workers[workers.push(workerOf(ECHO)) - 1]);
    const ask = (word: string) => planner.ask({ word } as unknown as PlanningRequest);

    const answered = [ask('first'), ask('second')];
    await vi.waitUntil(() => answered[1].reply, { timeout: 60_000 });
    const lost = [ask(how), ask('third')];
    await vi.waitUntil(() => lost[1].reply, { timeout: 60_000 });
    const later = ask('fourth');
    await once(workers[1], 'message');

    const failed = { type: 'failed', message: `The planner ended unexpectedly: ${why}` };
    expect([...answered, ...lost, later].map(({ reply }) => reply)).toEqual([
      { word: 'first' },
      { word: 'second' },
      failed,
      failed,
      { word: 'fourth' },
    ]);
  },
);

test('a motion thread that cannot start gives its reason', async () => {
  const link = new MotionLink(workerOf(`throw new Error('No such kinematics.')`), vi.fn());
  await expect(link.ready).rejects.toThrow('No such kinematics.');
});

test('a motion thread that dies is reported, and refuses what was and is asked of it', async () => {
  const body = `port.postMessage({ type: 'status' }); port.on('message', () => { throw new Error('broken'); });`;
  const link = new MotionLink(workerOf(body), vi.fn());
  await link.ready;
  expect(await link.request({ type: 'command', command: { type: 'home' } })).toMatch(/has ended/);
  expect(await link.died).toBe('broken');
  expect(await link.request({ type: 'command', command: { type: 'home' } })).toMatch(/has ended/);
  expect(await link.halt()).toBe(false);
});

test('a text is sent to each planner worker once, and again when it changes', async () => {
  const planner = new WorkerPlanner(() => workerOf(ECHO));
  const echoOf = (request: unknown) => {
    const pending = planner.ask(request as PlanningRequest);
    return vi.waitUntil(() => pending.reply, { timeout: 60_000 });
  };
  const textSent = async (text: string) => ((await echoOf({ type: 'load', text })) as { text?: string }).text;
  expect([await textSent('M2'), await textSent('M2'), await textSent('M30')]).toEqual(['M2', undefined, 'M30']);
  await echoOf({ word: 'exit' });
  expect(await textSent('M30')).toBe('M30');
});
