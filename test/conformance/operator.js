import { Controller } from '../../core/control/controller.ts';
import { PlanningDesk } from '../../core/control/planning.ts';
import { FRESH_WORK_STATE } from '../../core/control/work-state.ts';

const BUSY = ['connecting', 'starting', 'running', 'holding', 'stopping', 'jogging', 'homing'];
const MAX_SECONDS = 30;

/** Works a bench through the Controller alone. */
export class Operator {
  events = [];

  constructor(bench) {
    const { profile, drive } = bench;
    const [planner, onEvent] = [new PlanningDesk(profile), (event) => this.events.push(event)];
    this.bench = bench;
    this.controller = new Controller({ profile, drive, planner, workState: FRESH_WORK_STATE, onEvent });
    this.controller.tick();
  }

  get status() {
    return this.controller.status();
  }

  get result() {
    return this.events.findLast(({ type }) => type === 'jobEnded')?.result;
  }

  send(type, fields) {
    const refusal = this.controller.command({ type, ...fields });
    if (refusal !== undefined) throw new Error(`${type} was refused: ${refusal} ${this.status.notice ?? ''}`);
  }

  /** Takes a state's name, or a test of the status. */
  until(condition) {
    const holds = typeof condition === 'string' ? ({ state }) => state === condition : condition;
    return this.#tickUntil(() => holds(this.status));
  }

  untilIron(holds) {
    return this.#tickUntil(async () => holds(await this.bench.iron()));
  }

  wait(seconds) {
    const end = this.bench.clock.now() + seconds;
    return this.#tickUntil(() => this.bench.clock.now() >= end);
  }

  async #tickUntil(isDone) {
    const { clock } = this.bench;
    const start = clock.now();
    while (!(await isDone())) {
      if (clock.now() - start > MAX_SECONDS) throw new Error(`still ${this.status.state}: ${this.status.notice}`);
      await this.bench.advance();
      this.controller.tick();
    }
  }

  async settle() {
    await this.until(({ state }) => !BUSY.includes(state));
    return this.status;
  }

  carryOut(type, fields) {
    this.send(type, fields);
    return this.settle();
  }

  async mdi(text) {
    const { state, notice } = await this.carryOut('mdi', { text, units: 'mm' });
    if (state !== 'idle' || notice) throw new Error(`${text}: ${state}, ${notice}`);
  }

  start(text, method) {
    this.events.length = 0;
    this.controller.loadProgram(text);
    if (method) this.send('setMethod', { choice: method });
    this.send('cycleStart');
  }

  /** Homed and idle at X-10 Y-10 Z-2, whatever the test before has left. */
  async getReady() {
    await this.bench.plugIn();
    await this.carryOut('stop');
    if (this.status.state === 'alarm') await this.carryOut('resetAlarm');
    if (!this.status.homed) await this.carryOut('home');
    this.send('setFeedOverride', { percent: 100 });
    this.send('setSpindleOverride', { percent: 100 });
    await this.mdi('G90 G0 X-10 Y-10 Z-2');
  }
}
