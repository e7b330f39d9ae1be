// The outputs as the bridge's levels. The laser and the digital outputs are worked out ahead, cycle by cycle.
import type { WiredOutput } from '../../machine/connection/ethercat-wiring.ts';
import type { Switchboard } from '../simulator/switchboard.ts';
import type { Wiring } from './configuration.ts';
import type { Plan } from './plan.ts';
import type { Order } from './protocol.ts';

/** A time that has passed. */
const NOW = 0;

const isTimed = ({ role }: WiredOutput): boolean => role === 'laserPower' || typeof role === 'number';

export class Levels {
  private readonly wiring: Wiring;
  private readonly plan: Plan;
  /** The drive's time at which the bus's clock was zero. */
  private readonly epoch: number;
  /** The last that each output was sent. */
  private readonly sent: { time: number; value: number }[];
  /** The plan's switchboard, run on to `cycle`. */
  private ahead: Switchboard;
  private cycle: number;

  /** With every output off. */
  constructor(wiring: Wiring, plan: Plan, epoch: number) {
    this.wiring = wiring;
    this.plan = plan;
    this.epoch = epoch;
    this.sent = wiring.outputs.map(() => ({ time: -Infinity, value: 0 }));
    this.ahead = plan.switchboard.copy();
    this.cycle = this.cycleAt(plan.time);
  }

  /** For the outputs that change at once. */
  steady(): Order[] {
    return this.wiring.outputs.flatMap((output, index) => {
      if (isTimed(output)) return [];
      const value = this.valueOf(output);
      return value === this.sent[index].value ? [] : this.level(index, NOW, value);
    });
  }

  /** Call when the plan has changed from `time` on. */
  rewind(time: number): void {
    this.ahead = this.plan.switchboard.copy();
    this.cycle = Math.min(this.cycle, this.cycleAt(time));
  }

  /** Adds the timed outputs' changes up to `until`. */
  work(until: number, orders: Order[]): void {
    const { outputs, profile } = this.wiring;
    if (!outputs.some(isTimed)) return;
    const { timeline, time: doneUntil, outputs: steady } = this.plan;
    const timeOf = (cycle: number): number => this.epoch + cycle * profile.period;
    this.cycle = Math.max(this.cycle, this.cycleAt(doneUntil));
    let before = timeline.stateAt(timeOf(this.cycle)).position;
    while (timeOf(this.cycle + 1) <= until) {
      this.cycle++;
      const after = steady.laserEnabled ? timeline.stateAt(timeOf(this.cycle)).position : before;
      this.ahead.runPeriod(timeOf(this.cycle), before, after);
      before = after;
      // Between two cycles, rounding cannot move it to another.
      const time = (this.cycle - 0.5) * profile.period;
      outputs.forEach((output, index) => {
        if (!isTimed(output)) return;
        const value = this.valueOf(output);
        // After a rewind, it also takes back the later levels.
        const last = this.sent[index];
        if (value !== last.value || time <= last.time) orders.push(this.level(index, time, value));
      });
    }
  }

  private cycleAt(time: number): number {
    return Math.floor((time - this.epoch) / this.wiring.profile.period);
  }

  private level(output: number, time: number, value: number): Order {
    this.sent[output] = { time, value };
    return { level: { output, time, value } };
  }

  private valueOf({ role, fullScale = 1 }: WiredOutput): number {
    return Math.round(fullScale * Math.min(1, Number(this.shareOf(role))));
  }

  private shareOf(role: WiredOutput['role']): number | boolean {
    const { spindle, coolant, laserEnabled } = this.plan.outputs;
    const isTurning = spindle.direction !== 'off' && spindle.rpm > 0;
    switch (role) {
      case 'spindleEnable':
        return isTurning;
      case 'spindleDirection':
        return isTurning && spindle.direction === 'anticlockwise';
      case 'spindleSpeed':
        return isTurning && spindle.rpm / (this.wiring.profile.spindle?.maxRpm ?? Infinity);
      case 'laserEnable':
        return laserEnabled;
      case 'laserPower':
        return laserEnabled && this.ahead.laserPower;
      case 'mist':
      case 'flood':
        return coolant[role];
      default:
        return (this.ahead.digital >>> role) & 1;
    }
  }
}
