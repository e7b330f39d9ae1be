import type { Clock } from '../../control/clock.ts';
import { Controller } from '../../control/controller.ts';
import type { Planner } from '../../control/planning.ts';
import type { ControlEvent } from '../../control/status.ts';
import { Simulator } from '../../drives/simulator/simulator.ts';
import { isAdvancing, isAtRest } from '../protocol/states.ts';
import { attachDrive, type Attachment } from './drives.ts';
import {
  MAX_UNWATCHED_SECONDS,
  type FromMotion,
  type MotionRequest,
  type MotionSetup,
  type ToMotion,
} from './messages.ts';

const STATUS_PERIOD_SECONDS = 1 / 32;
const NOT_SIMULATED = 'This is a real machine. Only the simulator has simulated inputs.';
const INPUT_SETTERS = {
  door: 'setDoorOpen',
  spindleFault: 'setSpindleFault',
  spindleStall: 'setSpindleStall',
} as const;

/** What the motion thread does: it keeps the controller going and reports on it. It never waits for a disk or a socket. */
export class MotionLoop {
  readonly #clock: Clock;
  readonly #post: (message: FromMotion) => void;
  readonly #attachment: Attachment;
  readonly #simulator: Simulator | undefined;
  readonly #controller: Controller;
  #programId: number | undefined;
  #phase: 'live' | 'halting' | 'halted' = 'live';
  #reportedAt = -Infinity;
  #heardAt: number;

  constructor(setup: MotionSetup, planner: Planner, clock: Clock, post: (message: FromMotion) => void) {
    this.#clock = clock;
    this.#post = post;
    this.#heardAt = clock.now();
    this.#attachment = attachDrive(setup.profile, clock);
    const { drive } = this.#attachment;
    this.#simulator = drive instanceof Simulator ? drive : undefined;
    this.#controller = new Controller({ ...setup, drive, planner, onEvent: (event) => this.#passOn(event) });
  }

  tick(): void {
    if (this.#phase === 'halted') return;
    this.#controller.tick();
    if (this.#clock.now() - this.#reportedAt >= STATUS_PERIOD_SECONDS) this.#report();
  }

  receive(message: ToMotion): void {
    this.#heardAt = this.#clock.now();
    switch (message.type) {
      case 'request': {
        const refusal = this.#carryOut(message.request);
        this.#report();
        return this.#post({ type: 'reply', id: message.id, refusal });
      }
      case 'hold':
        return this.#phase === 'live' ? this.#controller.hold(message.reason) : undefined;
      case 'connect':
        return this.#phase === 'live' ? this.#attachment.connect() : undefined;
      case 'halt':
        if (this.#phase !== 'live') return;
        this.#phase = 'halting';
        this.#controller.command({ type: 'stop' });
        return;
      case 'heartbeat':
        return;
    }
  }

  #carryOut(request: MotionRequest): string | undefined {
    if (request.type === 'simulateEmergencyStop') {
      this.#simulator?.setEmergencyStop(request.pressed);
      return this.#simulator ? undefined : NOT_SIMULATED;
    }
    if (request.type === 'simulateInput') {
      this.#simulator?.[INPUT_SETTERS[request.input]](request.active);
      return this.#simulator ? undefined : NOT_SIMULATED;
    }
    if (this.#phase !== 'live') return 'Fairpath is stopping the machine and shutting down.';
    if (request.type === 'command') return this.#controller.command(request.command);
    const refusal = this.#controller.loadProgram(request.program?.text, request.dialect);
    if (refusal === undefined) this.#programId = request.program?.id;
    return refusal;
  }

  #passOn(event: ControlEvent): void {
    // The status has the latest messages, and a loop could make any number of them at once.
    if (event.type === 'message') return;
    if (event.type === 'workStateChanged') {
      // In a job, offsets and tools are recorded with the place at which they hold.
      const status = this.#controller.status();
      if (status.job) this.#post({ type: 'status', status });
    }
    if (event.type !== 'jobStarted') return this.#post(event);
    if (this.#programId === undefined) throw new Error('A job started without a program.');
    this.#post({ ...event, programId: this.#programId });
  }

  #report(): void {
    // A closed drive would report a lost link.
    if (this.#phase === 'halted') return;
    this.#reportedAt = this.#clock.now();
    const status = this.#controller.status();
    this.#post({ type: 'status', status });
    // The simulated operator changes the tool as soon as it is asked for.
    this.#simulator?.setTool((status.job?.toolChange ?? status.manual?.toolChange)?.tool ?? status.tool);
    if (isAdvancing(status.state) && this.#reportedAt - this.#heardAt >= MAX_UNWATCHED_SECONDS) {
      this.#controller.hold('Feed hold: Fairpath stopped answering its screen. Press Cycle start to resume.');
    }
    if (this.#phase === 'halting' && isAtRest(status.state)) {
      this.#phase = 'halted';
      void this.#attachment.close().then(() => this.#post({ type: 'halted' }));
    }
  }
}
