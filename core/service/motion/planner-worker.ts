// The planner worker's entry: one reply to each request, in order.
import { parentPort, workerData } from 'node:worker_threads';
import { PlanningDesk, type PlanningRequest } from '../../control/planning.ts';
import type { Profile } from '../../machine/profile.ts';

if (parentPort === null) throw new Error('This file runs as a worker only.');
const port = parentPort;
const desk = new PlanningDesk(workerData as Profile);

port.on('message', (request: PlanningRequest) => port.postMessage(desk.answer(request)));
