// The spindle or laser, the coolant, the digital outputs and the lock on the overrides.
import { P, S, type Block } from './block.ts';
import type { EventList } from './events.ts';
import type { FindingList } from './findings.ts';
import { MAX_RPM } from './limits.ts';
import {
  DIGITAL_OUTPUT_COUNT,
  type Coolant,
  type DigitalOutputs,
  type OutputState,
  type SpindleDirection,
} from './output-state.ts';
import { PLAIN_TRAITS } from './program.ts';
import type { Lock, Traits } from './program.ts';
import type { MachineSettings } from './start.ts';

const NO_COOLANT: Coolant = { mist: false, flood: false };

export class Outputs {
  direction: SpindleDirection = 'off';
  /** The last S word, which outlasts M5. */
  speed = 0;
  coolant = NO_COOLANT;
  areOverridesLocked = false;
  readonly isLaser: boolean;
  #spindleRpm = 0;
  #digital = 0;
  /** As they will be from the next move on, after M62 and M63. */
  #nextDigital = 0;
  #traits = PLAIN_TRAITS;
  #hasCutUnpowered = false;
  #isManual = false;
  readonly #fullPowerS: number;
  readonly #events: EventList;
  readonly #findings: FindingList;

  constructor(events: EventList, laser: MachineSettings['laser'], findings: FindingList) {
    this.isLaser = laser !== undefined;
    this.#fullPowerS = laser?.fullPowerS ?? Infinity;
    this.#events = events;
    this.#findings = findings;
  }

  /** The share of full power; 0 outside laser mode. */
  get laserPower(): number {
    return this.direction === 'off' ? 0 : Math.min(1, this.speed / this.#fullPowerS);
  }

  get digital(): DigitalOutputs {
    return this.#digital;
  }

  /** An M62 or M63 waits for a move. */
  get isSwitchPending(): boolean {
    return this.#nextDigital !== this.#digital;
  }

  /** A laser is never found on. Manual text may well move with the spindle off. */
  takeOver({ spindle, coolant, digital }: OutputState, isManual: boolean): void {
    if (!this.isLaser && spindle.direction !== 'off') {
      this.direction = spindle.direction;
      this.speed = this.#spindleRpm = spindle.rpm;
    }
    this.coolant = coolant;
    this.#digital = this.#nextDigital = digital;
    this.#isManual = this.#hasCutUnpowered = isManual;
  }

  /** In LinuxCNC's order. */
  update(block: Block): void {
    const { line } = block;
    if (block.has(S)) this.#setSpeed(block.values[S], line);
    this.turnSpindle(block.setting('spindle') ?? this.direction, line);
    const coolant = block.setting('coolant');
    if (coolant) this.#setCoolant(coolant === 'off' ? NO_COOLANT : { ...this.coolant, [coolant]: true }, line);
    const overrides = block.setting('overrides');
    if (overrides) this.areOverridesLocked = overrides === 'locked';
    const output = block.setting('output');
    if (output) this.#switchOutput(output, block.value(P) ?? NaN, line);
  }

  turnSpindle(direction: SpindleDirection, line: number): void {
    const rpm = direction === 'off' ? 0 : this.speed;
    if (direction === this.direction && rpm === this.#spindleRpm) return;
    this.direction = direction;
    this.#spindleRpm = rpm;
    if (!this.isLaser) this.#events.add({ kind: 'spindle', spindle: { direction, rpm } }, line);
  }

  /** After a tool change, and where a job starts from a line, a cut without power is worth a warning of its own. */
  expectPower(): void {
    this.#hasCutUnpowered = this.#isManual;
  }

  switchOff(line: number): void {
    this.turnSpindle('off', line);
    this.#setCoolant(NO_COOLANT, line);
    this.#setDigital(0, line);
    this.#nextDigital = 0;
  }

  /** For the move that starts now. The object stays the same while nothing changes. */
  traitsOf(isCut: boolean, tapLock: Lock | undefined, line: number): Traits {
    if (isCut && !this.#hasCutUnpowered) this.#checkPower(line);
    const laserPower = isCut && this.isLaser ? this.laserPower : 0;
    const scalesWithSpeed = laserPower > 0 && this.direction === 'anticlockwise';
    const lock = tapLock ?? (this.areOverridesLocked ? 'overrides' : 'none');
    const outputs = (this.#digital = this.#nextDigital);
    const last = this.#traits;
    const isSameBeam = laserPower === last.laserPower && scalesWithSpeed === last.scalesWithSpeed;
    if (isSameBeam && lock === last.lock && outputs === last.outputs) return last;
    return (this.#traits = { laserPower, scalesWithSpeed, lock, outputs });
  }

  /** A laser at S0 travels between marks, as it should. */
  #checkPower(line: number): void {
    if (this.direction !== 'off' && (this.isLaser || this.speed > 0)) return;
    this.#hasCutUnpowered = true;
    const advice = this.direction === 'off' ? 'off; add M3 and a speed (S)' : 'at speed 0; add a speed (S)';
    const cause = this.isLaser ? 'the laser off; add M3 or M4 and a power (S)' : `the spindle ${advice}`;
    this.#findings.warn(line, `the tool cuts with ${cause}, unless that is intended`);
  }

  #setSpeed(speed: number, line: number): void {
    if (speed < 0 || speed > MAX_RPM) {
      return this.#findings.fault(line, `S${speed} is not a possible spindle speed; give one from 0 to ${MAX_RPM} rpm`);
    }
    this.speed = speed;
    if (speed <= this.#fullPowerS) return;
    const message = `S is above the laser's full power, S${this.#fullPowerS}, which applies instead; check the post's scale`;
    this.#findings.once('warning', line, message);
  }

  #setCoolant(coolant: Coolant, line: number): void {
    if (coolant.mist === this.coolant.mist && coolant.flood === this.coolant.flood) return;
    this.coolant = coolant;
    this.#events.add({ kind: 'coolant', coolant }, line);
  }

  #switchOutput(code: 'M62' | 'M63' | 'M64' | 'M65', output: number, line: number): void {
    if (!Number.isInteger(output) || output < 0 || output >= DIGITAL_OUTPUT_COUNT) {
      return this.#findings.fault(line, `${code} needs an output's number; give P0 to P${DIGITAL_OUTPUT_COUNT - 1}`);
    }
    const isOn = code === 'M62' || code === 'M64';
    const switched = (outputs: number): number => (isOn ? outputs | (1 << output) : outputs & ~(1 << output)) >>> 0;
    this.#nextDigital = switched(this.#nextDigital);
    if (code === 'M64' || code === 'M65') this.#setDigital(switched(this.#digital), line);
  }

  #setDigital(outputs: number, line: number): void {
    if (outputs === this.#digital) return;
    this.#digital = outputs;
    this.#events.add({ kind: 'outputs', outputs }, line);
  }
}
