// The board's own means of stopping: one trsync with every motor on it, which any armed input sets off.
// While it has not gone off, its reports also prove how far the steps have been executed.
import { parsePin, type Pin } from '../../machine/connection/klipper-pin.ts';
import type { Configuration } from './configuration.ts';
import { ProtocolError } from './protocol/errors.ts';
import type { ResponseFields } from './protocol/messages.ts';
import { answerTo, type Sequence } from './sequence.ts';

export const REPORT_SECONDS = 0.01;
/** An input's reason is its number, counted from 1. */
const HOST_REASON = 255;
const SAMPLES = 4;

export interface Sampling {
  readonly restSeconds: number;
  /** Between the samples that must all agree. */
  readonly sampleSeconds: number;
}

export interface Sensor {
  readonly pin: string;
  readonly sampling: Sampling;
  /** The state that is to stop the motors just now, true for active; undefined for none. */
  awaited(): boolean | undefined;
}

interface Endstop<Kind> {
  readonly sensor: Kind;
  readonly oid: number;
  readonly pin: Pin;
  armedFor: boolean | undefined;
}

export interface Firing<Kind> {
  readonly time: number;
  /** The one that has stopped the motors, and any other that is in its awaited state too. */
  readonly sensors: readonly Kind[];
}

export class Trigger<Kind extends Sensor> {
  /** The board has run without a stop until this time. */
  clearUntil = -Infinity;
  /** The time of its latest report. */
  reportedAt = -Infinity;
  hasFired = false;
  private readonly configuration: Configuration;
  private readonly oid: number;
  private readonly stepperOids: readonly number[];
  private readonly endstops: readonly Endstop<Kind>[];
  private isStarted = false;

  constructor(sensors: readonly Kind[], stepperOids: readonly number[], configuration: Configuration) {
    this.configuration = configuration;
    this.stepperOids = stepperOids;
    this.oid = configuration.newOid();
    configuration.add('config_trsync', { oid: this.oid });
    this.endstops = sensors.map((sensor) => {
      const [oid, pin] = [configuration.newOid(), parsePin(sensor.pin)];
      configuration.add('config_endstop', { oid, pin: pin.name, pull_up: pin.pull });
      return { sensor, oid, pin, armedFor: undefined };
    });
  }

  /** No step may be sent for before `time`. */
  start(time: number): void {
    const { mcu, clock } = this.configuration;
    const { oid } = this;
    const report_ticks = clock.ticksIn(REPORT_SECONDS);
    mcu.send('trsync_start', { oid, report_clock: clock.clockAt(time), report_ticks, expire_reason: HOST_REASON });
    for (const stepper of this.stepperOids) mcu.send('stepper_stop_on_trigger', { oid: stepper, trsync_oid: oid });
    this.clearUntil = time;
    this.isStarted = true;
    this.hasFired = false;
  }

  /** Call before sending the steps from `time` on. */
  arm(time: number): void {
    this.endstops.forEach((endstop, index) => {
      const awaited = endstop.sensor.awaited();
      if (awaited !== endstop.armedFor) this.set(endstop, awaited, time, index + 1);
    });
  }

  hear({ can_trigger, clock }: ResponseFields<'trsync_state'>): void {
    if (!this.isStarted) return;
    if (can_trigger === 0) this.hasFired = true;
    else this.clearUntil = this.reportedAt = this.configuration.clock.timeOfClock(clock);
  }

  /** Stops the motors if they have not been, and ends the reports. Returns the reason that was given first. */
  *stop(): Sequence<number> {
    const { mcu } = this.configuration;
    this.isStarted = false;
    const query = mcu.query('trsync_trigger', { oid: this.oid, reason: HOST_REASON }, 'trsync_state');
    const { trigger_reason } = yield* answerTo(query);
    for (const endstop of this.endstops) this.set({ ...endstop }, undefined, 0, 0);
    return trigger_reason;
  }

  /** Once it has fired. */
  *findCause(): Sequence<Firing<Kind>> {
    const { mcu, clock } = this.configuration;
    const cause = this.endstops[(yield* this.stop()) - 1];
    if (cause === undefined) throw new ProtocolError('The board stopped the motors, and gave no reason');
    const sensors: Kind[] = [];
    let time = 0;
    for (const endstop of this.endstops) {
      const { sensor, oid, pin, armedFor } = endstop;
      endstop.armedFor = undefined;
      if (armedFor === undefined && endstop !== cause) continue;
      const state = yield* answerTo(mcu.query('endstop_query_state', { oid }, 'endstop_state'));
      if (endstop === cause) time = clock.timeOfClock(state.next_clock) - sensor.sampling.restSeconds;
      if (endstop === cause || (Boolean(state.pin_value) !== pin.isInverted) === armedFor) sensors.push(sensor);
    }
    return { time, sensors };
  }

  private set(endstop: Endstop<Kind>, awaited: boolean | undefined, time: number, reason: number): void {
    const { mcu, clock } = this.configuration;
    const { restSeconds, sampleSeconds } = endstop.sensor.sampling;
    endstop.armedFor = awaited;
    mcu.send('endstop_home', {
      oid: endstop.oid,
      clock: clock.clockAt(time),
      sample_ticks: clock.ticksIn(sampleSeconds),
      sample_count: awaited === undefined ? 0 : SAMPLES,
      rest_ticks: clock.ticksIn(restSeconds),
      pin_value: Number(awaited !== endstop.pin.isInverted),
      trsync_oid: this.oid,
      trigger_reason: reason,
    });
  }
}
