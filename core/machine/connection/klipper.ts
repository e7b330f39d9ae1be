// How a board with Klipper's firmware is wired. After any inversion, an input reads 1 when it is pressed, touching,
// open (the door) or asserted, and an output is 1 when it is on.
import * as z from 'zod/mini';
import { DIGITAL_OUTPUT_COUNT } from '../../gcode/output-state.ts';
import { isPin } from './klipper-pin.ts';
import { portFields } from './port.ts';

const MICROSTEPS = [1, 2, 4, 8, 16, 32, 64, 128, 256] as const;

const between = (least: number, most: number): z.ZodMiniNumber<number> => z.number().check(z.gte(least), z.lte(most));

const input = z.string().check(z.trim(), z.refine(isPin, 'must be a pin as Klipper writes it, such as "^!PA4"'));
const output = z.string().check(
  z.trim(),
  z.refine(
    (text) => isPin(text) && !/^[\^~]/.test(text),
    'must be a pin as Klipper writes it, such as "PA4" or "!PA4"; an output takes no ^ or ~',
  ),
);

const tmc2209 = z.strictObject({
  uart: input,
  /** Only where the board sends on another pin than it listens on. */
  tx: z.optional(output),
  address: z._default(z.int().check(z.gte(0), z.lte(3)), 0),
  /** Amperes RMS. Without `holdCurrent`, the motor keeps its current at rest. */
  runCurrent: between(0.05, 2),
  holdCurrent: z.optional(between(0.05, 2)),
  /** Ohms. */
  senseResistor: z._default(between(0.01, 2), 0.11),
  stealthChop: z._default(z.boolean(), false),
});

const motor = z.strictObject({
  step: output,
  dir: output,
  enable: z.optional(output),
  home: z.optional(input),
  minLimit: z.optional(input),
  maxLimit: z.optional(input),
  tmc2209: z.optional(tmc2209),
});

const jointMotor = z.extend(motor, {
  /** Microsteps, for both of a joint's motors. On a rotary joint, for each degree. */
  stepsPerMm: between(0.1, 100_000),
  microsteps: z._default(z.literal(MICROSTEPS), 16),
  secondMotor: z.optional(motor),
});

const pwmFields = {
  pwm: z.optional(output),
  /** Hz. */
  pwmFrequency: z._default(between(1, 100_000), 1000),
  /** False for a pin that has no timer behind it: the board then toggles it itself. */
  hardwarePwm: z._default(z.boolean(), true),
};

export const klipperSchema = z.strictObject({
  type: z.literal('klipper'),
  ...portFields(250_000),
  /** The board's processor, such as "stm32f103", by which pre-flight knows its step rate before it is connected. */
  mcu: z.optional(z.string().check(z.trim(), z.toLowerCase(), z.minLength(1), z.maxLength(40))),
  /** Seconds for which a step pin stays on. */
  stepPulse: z._default(between(1e-7, 2e-5), 2e-6),
  /** One for each joint, in the same order. On an H-bot the first has X's switches, and the second Y's. */
  motors: z.array(jointMotor),
  probe: z.optional(input),
  emergencyStop: z.optional(input),
  door: z.optional(input),
  spindle: z.optional(
    z.strictObject({
      enable: z.optional(output),
      /** On for M4. */
      direction: z.optional(output),
      ...pwmFields,
      atSpeed: z.optional(input),
      fault: z.optional(input),
    }),
  ),
  laser: z.optional(z.strictObject({ enable: z.optional(output), ...pwmFields, pwm: output })),
  mist: z.optional(output),
  flood: z.optional(output),
  /** M62 to M65, from P0 on. */
  digitalOutputs: z.optional(
    z.array(output).check(z.refine((pins) => pins.length <= DIGITAL_OUTPUT_COUNT, 'lists too many pins')),
  ),
});

export type KlipperConnection = z.infer<typeof klipperSchema>;
export type MotorWiring = z.infer<typeof motor>;
export type Tmc2209Settings = z.infer<typeof tmc2209>;
