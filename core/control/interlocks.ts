// The door and the spindle's own signals. Each brakes the machine on its path, and none lets it go on by itself.
import { OUTPUTS_OFF, type DriveStatus } from './drive.ts';
import type { Machine } from './machine.ts';

const DOOR = { cause: 'The door was opened', step: 'Close it' };
const SPINDLE_FAULT = { cause: 'The spindle reported a fault', step: 'Clear it' };
const SPINDLE_SLOW = { cause: 'The spindle lost its speed', step: 'Find the cause' };
const BOARD_HOLD = { cause: 'The board made a feed hold of its own', step: 'Find the cause' };

export class Interlocks {
  private readonly machine: Machine;
  private wasDoorOpen = false;

  constructor(machine: Machine) {
    this.machine = machine;
  }

  /** Before the machine's tick, so that braking begins in it. */
  brake(status: DriveStatus): void {
    const { machine } = this;
    const { time, inputs } = status;
    const isCutting = machine.cycle !== undefined && (machine.routine ?? machine.cycle.job)?.isMoving(time) === true;
    const hasLostSpeed = machine.parts.spindle.hasLostSpeed(status);
    // A jog may start with the door open, slowly; nothing else can.
    if (inputs.doorOpen && !this.wasDoorOpen) this.halt(DOOR, time);
    else if (inputs.spindleFault && this.isCycleAdvancing(time)) this.halt(SPINDLE_FAULT, time);
    else if (hasLostSpeed && (isCutting || this.isTapping) && this.isCycleAdvancing(time))
      this.halt(SPINDLE_SLOW, time);
    else if (status.isHeldByBoard) this.halt(BOARD_HOLD, time);
    this.wasDoorOpen = inputs.doorOpen;
  }

  /** After it, so that the spindle stops in the tick in which the tool has come to rest. */
  stopSpindle({ time, inputs }: DriveStatus): void {
    const { cycle, routine, parts } = this.machine;
    if (!(inputs.doorOpen || inputs.spindleFault) || parts.spindle.programmed.direction === 'off') return;
    if (cycle?.job && (!cycle.isWaiting(time) || routine?.isMoving(time))) return;
    this.machine.leaveCycle();
    parts.spindle.stop();
    parts.drive.setOutputs({ coolant: OUTPUTS_OFF.coolant });
  }

  private isCycleAdvancing(now: number): boolean {
    const { cycle } = this.machine;
    const state = this.machine.state(now);
    // A hold is put off in a tapped hole.
    return (
      cycle !== undefined && (state === 'starting' || state === 'running' || (state === 'holding' && this.isTapping))
    );
  }

  private get isTapping(): boolean {
    return this.machine.cycle?.job?.isTapping === true;
  }

  private halt(interlock: typeof DOOR, now: number): void {
    const { machine } = this;
    const { cause, step } = interlock;
    // A tap that is fed without turning would strip its thread.
    if (interlock !== DOOR && this.isTapping) return machine.stop('failed', cause);
    if (this.isCycleAdvancing(now)) machine.notice = `${cause}. ${step}, then press Cycle start.`;
    machine.hold(cause);
  }
}
