// The planner worker's entry: one reply to each request, in order.
import { parentPort, workerData } from 'node:worker_threads';
import { PlanningDesk, type PlanningRequest } from '../../control/planning.ts';
import type { ProgramText } from '../../gcode/lines.ts';
import type { Profile } from '../../machine/profile.ts';
import { releaseCopies } from '../garbage.ts';
import type { WorkerRequest } from './worker-planner.ts';

if (parentPort === null) throw new Error('This file runs as a worker only.');
const port = parentPort;
const desk = new PlanningDesk(workerData as Profile);

let text: ProgramText | undefined;

function withText(request: WorkerRequest): PlanningRequest {
  if (!('text' in request)) return request;
  if (request.lane && request.text !== undefined) return request;
  text = request.text ?? text;
  if (text === undefined) throw new Error('no program was sent');
  return { ...request, text };
}

port.on('message', (request: WorkerRequest) => {
  port.postMessage(desk.answer(withText(request)));
  if ('text' in request && !request.lane) releaseCopies(text?.length ?? 0);
});
// A lost request may have held a new text, so the old one must not serve the next.
port.on('messageerror', (error) => {
  throw error;
});
