// What can be wrong between a Klipper board's wiring and the rest of the profile.
import type { Profile } from '../profile.ts';
import { signTowardsSwitch, slidesOf } from '../slides.ts';
import { wiredMotorsOf, type WiredMotor } from './klipper-motors.ts';
import { parsePin } from './klipper-pin.ts';
import type { KlipperConnection } from './klipper.ts';
import { problemsOfMotorList } from './motor-list.ts';

/** A toggled pin is renewed between its cycles, so they must be well shorter than its expiry. */
const MIN_SOFT_PWM_HZ = 10;
const MAX_SOFT_PWM_HZ = 2000;

export interface PinUse {
  readonly field: string;
  readonly pin: string;
  /** Uses with the same one may have the same pin. */
  readonly sharing?: string;
}

export function* problemsOfKlipper(profile: Profile, connection: KlipperConnection): Generator<string> {
  yield* problemsOfMotorList(profile, connection.motors, 'pins');
  if (connection.motors.length !== profile.joints.length) return;
  const motors = wiredMotorsOf(profile, connection);
  for (const motor of motors) yield* problemsOfSwitches(motor, profile);
  yield* problemsOfDrivers(motors);
  yield* problemsOfTools(profile, connection);
  yield* problemsOfPins(pinUsesOf(profile, connection));
}

export function pinUsesOf(profile: Profile, connection: KlipperConnection): PinUse[] {
  const { spindle, laser, digitalOutputs = [] } = connection;
  const uses: PinUse[] = [];
  const add = <Key extends string>(
    owner: Partial<Record<NoInfer<Key>, string>> | undefined,
    field: string,
    keys: readonly Key[],
    sharing?: (key: Key) => string,
  ): void => {
    for (const key of keys) {
      const pin = owner?.[key];
      if (pin !== undefined) uses.push({ field: `${field}.${key}`, pin, sharing: sharing?.(key) });
    }
  };
  for (const motor of wiredMotorsOf(profile, connection)) {
    const { field, joint, tmc2209 } = motor;
    const homeEnd = slidesOf(profile)[joint].homing?.towards;
    add(motor, field, ['step', 'dir']);
    add(motor, field, ['enable'], () => 'enable');
    // A home switch may also be the limit switch at its own end.
    add(motor, field, ['home', 'minLimit', 'maxLimit'], (key) => field + (key === 'home' ? `${homeEnd}Limit` : key));
    add(tmc2209, `${field}.tmc2209`, ['uart', 'tx'], (key) => `${key} ${tmc2209?.uart} ${tmc2209?.tx}`);
  }
  add(connection, 'connection', ['probe', 'emergencyStop', 'door', 'mist', 'flood']);
  add(spindle, 'connection.spindle', ['enable', 'direction', 'pwm', 'atSpeed', 'fault']);
  add(laser, 'connection.laser', ['enable', 'pwm']);
  return [...uses, ...digitalOutputs.map((pin, index) => ({ field: `connection.digitalOutputs[${index}]`, pin }))];
}

function* problemsOfPins(uses: readonly PinUse[]): Generator<string> {
  const firstUses = new Map<string, PinUse>();
  for (const use of uses) {
    const { name, isInverted, pull } = parsePin(use.pin);
    const first = firstUses.get(name);
    if (first === undefined) firstUses.set(name, use);
    else if (use.sharing === undefined || use.sharing !== first.sharing) {
      yield `${use.field}: ${name} is already the pin of ${first.field}`;
    } else if (parsePin(first.pin).isInverted !== isInverted || parsePin(first.pin).pull !== pull) {
      yield `${use.field}: shares its pin with ${first.field}, so write it the same way ("${first.pin}")`;
    }
  }
}

function* problemsOfSwitches(motor: WiredMotor, profile: Profile): Generator<string> {
  const { field, home, isSecond } = motor;
  const slide = slidesOf(profile)[motor.joint];
  const { homing } = slide;
  const owner = (isSecond ? slide.secondMotor : slide)?.name;
  if (homing === undefined || profile.homeSwitches === false) return;
  if (home === undefined) {
    yield `${field}.home: is missing; give the pin of ${owner}'s home switch, or set "homeSwitches" to false`;
    return;
  }
  const limit = motor[`${homing.towards}Limit`];
  const switchPosition = (isSecond ? slide.secondMotor : homing)?.switchPosition ?? homing.switchPosition;
  const isBeyondTravel = signTowardsSwitch(homing) * (switchPosition - slide[homing.towards]) > 0;
  if (limit !== undefined && parsePin(limit).name === parsePin(home).name && !isBeyondTravel) {
    yield `${field}.${homing.towards}Limit: is also ${owner}'s home switch, so its switchPosition must lie beyond the travel`;
  }
}

function* problemsOfDrivers(motors: readonly WiredMotor[]): Generator<string> {
  const fields = new Map<string, string>();
  for (const { field, tmc2209 } of motors) {
    if (tmc2209 === undefined) continue;
    const { uart, tx = uart, address, runCurrent, holdCurrent = runCurrent } = tmc2209;
    if (holdCurrent > runCurrent) yield `${field}.tmc2209.holdCurrent: must be at most runCurrent (${runCurrent})`;
    if (parsePin(uart).isInverted || parsePin(tx).isInverted) yield `${field}.tmc2209: a UART pin cannot be inverted`;
    const place = `${parsePin(uart).name} ${address}`;
    const other = fields.get(place);
    if (other) yield `${field}.tmc2209.address: is also that of ${other}, on the same UART pin`;
    else fields.set(place, field);
  }
}

function* problemsOfTools(profile: Profile, { spindle, laser, probe }: KlipperConnection): Generator<string> {
  if (spindle?.pwm !== undefined && !profile.spindle) {
    yield 'connection.spindle.pwm: needs "spindle" in the profile, whose maxRpm is the speed at full duty';
  }
  if (spindle?.direction !== undefined && spindle.enable === undefined && spindle.pwm === undefined) {
    yield 'connection.spindle: has a direction but nothing that starts it; give "enable" or "pwm"';
  }
  for (const [name, tool] of Object.entries({ spindle, laser })) {
    if (tool?.hardwarePwm !== false) continue;
    if (tool.pwmFrequency < MIN_SOFT_PWM_HZ) {
      yield `connection.${name}.pwmFrequency: must be at least ${MIN_SOFT_PWM_HZ} without hardwarePwm`;
    }
    if (tool.pwmFrequency <= MAX_SOFT_PWM_HZ) continue;
    yield `connection.${name}.pwmFrequency: must be at most ${MAX_SOFT_PWM_HZ} without hardwarePwm, or it disturbs the steps`;
  }
  if (profile.laser && !laser) yield 'connection.laser: is missing; give the pin that sets its power as "pwm"';
  if (laser && !profile.laser) yield 'connection.laser: needs "laser" in the profile, with its fullPowerS';
  if (profile.toolSetter && probe === undefined) yield 'connection.probe: is missing; the tool setter is on that input';
}
