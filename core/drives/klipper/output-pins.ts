// Invariant: a pin that is on must be renewed. If the computer or the cable fails, the board misses that within half a
// second, shuts down, and puts every pin back to off.
import { parsePin } from '../../machine/connection/klipper-pin.ts';
import type { Configuration } from './configuration.ts';
import type { MoveQueue } from './move-queue.ts';
import { ProtocolError } from './protocol/errors.ts';

const PROMPT_EXPIRY_SECONDS = 0.45;
const PROMPT_RENEWAL_SECONDS = 0.05;
/** This counts from the last change that was sent, which is up to a lead ahead. */
const TIMED_EXPIRY_SECONDS = 0.28;
const TIMED_RENEWAL_SECONDS = 0.03;
/** The board needs time between two changes of a pin. */
const MIN_GAP_SECONDS = 1e-4;

export interface PwmSettings {
  readonly pwmFrequency: number;
  readonly hardwarePwm: boolean;
}

function configureDigital(pin: string, expirySeconds: number, oid: number, configuration: Configuration): void {
  const { name, isInverted } = parsePin(pin);
  const off = Number(isInverted);
  const max_duration = configuration.clock.ticksIn(expirySeconds);
  configuration.add('config_digital_out', { oid, pin: name, value: off, default_value: off, max_duration });
}

/** Switches as soon as the board hears of it. */
export class PromptPin {
  private readonly send: (isOn: boolean) => void;
  private wasOn: boolean | undefined;
  private sentAt = -Infinity;

  constructor(pin: string, configuration: Configuration) {
    const oid = configuration.newOid();
    const { isInverted } = parsePin(pin);
    configureDigital(pin, PROMPT_EXPIRY_SECONDS, oid, configuration);
    this.send = (isOn) => configuration.mcu.send('update_digital_out', { oid, value: Number(isOn !== isInverted) });
  }

  /** Call often. */
  keep(isOn: boolean, now: number): void {
    if (isOn === this.wasOn && !(isOn && now - this.sentAt >= PROMPT_RENEWAL_SECONDS)) return;
    this.send(isOn);
    this.wasOn = isOn;
    this.sentAt = now;
  }
}

/** Switches by the board's clock, in step with the motion. */
export class TimedPin {
  private readonly queue: MoveQueue;
  /** What the board takes for a share of 1. */
  private readonly full: number;
  private readonly send: (time: number, value: number) => void;
  /** Of a PWM that the board makes by toggling the pin. */
  private readonly cycleSeconds: number | undefined;
  private value = 0;
  private sentFor = -Infinity;

  constructor(pin: string, pwm: PwmSettings | undefined, configuration: Configuration, queue: MoveQueue) {
    const { mcu, clock } = configuration;
    const { name, isInverted } = parsePin(pin);
    const oid = configuration.newOid();
    const cycle_ticks = pwm ? clock.ticksIn(1 / pwm.pwmFrequency) : 1;
    const levelOf = (value: number): number => (isInverted ? this.full - value : value);
    this.queue = queue;
    if (pwm?.hardwarePwm) {
      if (!mcu.dictionary.has('config_pwm_out')) {
        throw new ProtocolError(`The board's firmware has no hardware PWM. Set "hardwarePwm" to false for pin ${name}`);
      }
      this.full = mcu.dictionary.constant('PWM_MAX');
      const [off, max_duration] = [levelOf(0), clock.ticksIn(TIMED_EXPIRY_SECONDS)];
      configuration.add('config_pwm_out', {
        oid,
        pin: name,
        cycle_ticks,
        value: off,
        default_value: off,
        max_duration,
      });
      this.send = (time, value) =>
        mcu.send('queue_pwm_out', { oid, clock: clock.clockAt(time), value: levelOf(value) });
    } else {
      this.full = cycle_ticks;
      this.cycleSeconds = cycle_ticks / clock.frequency;
      configureDigital(pin, TIMED_EXPIRY_SECONDS, oid, configuration);
      if (pwm) configuration.add('set_digital_out_pwm_cycle', { oid, cycle_ticks });
      this.send = (time, value) =>
        mcu.send('queue_digital_out', { oid, clock: clock.clockAt(time), on_ticks: levelOf(value) });
    }
  }

  /** Call for one span of time after another, each short enough to renew it. `share` is from 0 to 1. */
  keep(share: number, time: number, until: number): void {
    const value = Math.round(Math.min(1, share) * this.full);
    if (value === this.value && (value === 0 || time - this.sentFor < TIMED_RENEWAL_SECONDS)) return;
    const start = value === 0 ? time : this.nextCycleFrom(time);
    if (start > until) return;
    const due = Math.max(start, this.sentFor + MIN_GAP_SECONDS);
    this.queue.add({ due, isStep: false, send: () => this.send(due, value) });
    this.value = value;
    this.sentFor = due;
  }

  /** A toggled pin begins a new cycle at each setting, so one in mid-cycle would add to its duty. */
  private nextCycleFrom(time: number): number {
    const { cycleSeconds, sentFor, value } = this;
    if (cycleSeconds === undefined || value === 0 || value === this.full) return time;
    return sentFor + cycleSeconds * Math.max(1, Math.ceil((time - sentFor) / cycleSeconds - 1e-6));
  }
}
