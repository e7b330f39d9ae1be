// The live state of the inputs. The board samples them as "buttons", and repeats each change until it is acknowledged.
import { parsePin, type Pin } from '../../machine/connection/klipper-pin.ts';
import type { Configuration } from './configuration.ts';
import type { ResponseFields } from './protocol/messages.ts';

const PINS_PER_GROUP = 8;
const SAMPLE_SECONDS = 0.002;
const SAMPLES_PER_REPEAT = 10;
/** From the start until an input that was active all along is known to be, even if its first reports are lost. */
export const INPUTS_SETTLE_SECONDS = 0.07;

interface Group {
  readonly oid: number;
  readonly pins: readonly Pin[];
  acknowledged: number;
}

export class InputPins {
  private readonly configuration: Configuration;
  private readonly groups: Group[] = [];
  /** By the pin's name: since when it has been inactive, or Infinity while it is active. */
  private readonly inactiveTimes = new Map<string, number>();
  private readonly names: ReadonlyMap<string, string>;

  constructor(written: readonly string[], configuration: Configuration) {
    this.configuration = configuration;
    this.names = new Map(written.map((text) => [text, parsePin(text).name]));
    const pins = [...new Map(written.map(parsePin).map((pin) => [pin.name, pin])).values()];
    while (pins.length > 0) {
      const group = { oid: configuration.newOid(), pins: pins.splice(0, PINS_PER_GROUP), acknowledged: 0 };
      configuration.add('config_buttons', { oid: group.oid, button_count: group.pins.length });
      this.groups.push(group);
    }
  }

  start(time: number): void {
    const { mcu, clock } = this.configuration;
    for (const { oid, pins } of this.groups) {
      pins.forEach(({ name, pull }, pos) => mcu.send('buttons_add', { oid, pos, pin: name, pull_up: pull }));
      mcu.send('buttons_query', {
        oid,
        clock: clock.clockAt(time),
        rest_ticks: clock.ticksIn(SAMPLE_SECONDS),
        retransmit_count: SAMPLES_PER_REPEAT,
        invert: pins.reduce((mask, { isInverted }, pos) => mask | (Number(isInverted) << pos), 0),
      });
    }
  }

  /** False for a pin that the profile leaves out. */
  isActive(pin: string | undefined): boolean {
    return pin !== undefined && this.inactiveSince(pin) === Infinity;
  }

  inactiveSince(pin: string): number {
    return this.inactiveTimes.get(this.names.get(pin) ?? pin) ?? -Infinity;
  }

  /** For one that has stopped the motors, which the board knows sooner than it reports it here. */
  noteActive(pin: string): void {
    this.inactiveTimes.set(parsePin(pin).name, Infinity);
  }

  /** A report lists every state since the `ack_count`th, some of which may have been heard before. */
  hear({ oid, ack_count, state }: ResponseFields<'buttons_state'>): void {
    const { mcu, clock } = this.configuration;
    const group = this.groups.find((group) => group.oid === oid);
    if (group === undefined) return;
    const count = state.length - ((group.acknowledged - ack_count) & 0xff);
    if (count <= 0) return;
    mcu.send('buttons_ack', { oid, count });
    group.acknowledged += count;
    for (const levels of state.slice(-count)) {
      group.pins.forEach(({ name, isInverted }, pos) => {
        const isActive = Boolean((levels >> pos) & 1) !== isInverted;
        if (isActive) this.inactiveTimes.set(name, Infinity);
        else if (this.inactiveTimes.get(name) === Infinity) this.inactiveTimes.set(name, clock.now());
      });
    }
  }
}
