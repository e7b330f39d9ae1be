// How servo drives and terminals on an EtherCAT bus are wired. After any inversion, an input reads 1 when it is pressed,
// touching, open (the door) or asserted. No output can be inverted, since a device's watchdog leaves them all at 0.
import * as z from 'zod/mini';
import { DIGITAL_OUTPUT_COUNT } from '../../gcode/output-state.ts';
import { hexadecimal, wholeNumber } from './hexadecimal.ts';

/** Seconds: the cycles that servo drives take. */
export const BUS_PERIODS: readonly number[] = [0.00025, 0.0005, 0.001, 0.002, 0.004];
/** Objects that a drive need not have. */
export const OPTIONAL_OBJECTS: readonly number[] = [0x603f, 0x6065, 0x60c2, 0x60f4];
export const MAX_DEVICES = 32;
/** Inputs, and as many outputs. */
export const MAX_SIGNALS = 48;
export const MAX_STARTUP_WRITES = 64;

const MAX_COUNTS_PER_UNIT = 1e8;
const LARGEST_WORD = 32_767;
/** The whole bus's data must fit one frame. */
const LAST_BIT = 8191;

const name = z.string().check(z.trim(), z.minLength(1), z.maxLength(40));
const bit = z.int().check(z.gte(0), z.lte(LAST_BIT));

function listOf<Item extends z.ZodMiniType>(item: Item, most: number): z.ZodMiniArray<Item> {
  return z.array(item).check(z.refine((items) => items.length <= most, `must list at most ${most}`));
}

const startupWrite = z
  .strictObject({
    index: wholeNumber(0x1000, 0xffff),
    subindex: z._default(wholeNumber(0, 0xff), 0),
    bytes: z.literal([1, 2, 4]),
    value: wholeNumber(-(2 ** 31), 2 ** 32 - 1),
  })
  .check(
    z.superRefine(({ bytes, value }, context) => {
      const [least, most] = [-(256 ** bytes) / 2, 256 ** bytes - 1];
      if (!(value < least || value > most)) return;
      const message = `does not fit ${bytes === 1 ? '1 byte' : `${bytes} bytes`}; give ${least} to ${most}`;
      context.addIssue({ code: 'custom', path: ['value'], message });
    }),
  );

const device = z.strictObject({
  /** The rest of the connection, and every message, calls it by this. */
  name,
  vendor: wholeNumber(0, 2 ** 32 - 1),
  product: wholeNumber(0, 2 ** 32 - 1),
  /** SDOs, written in this order on every connection. */
  startup: z.optional(listOf(startupWrite, MAX_STARTUP_WRITES)),
});

/** On a servo drive, `bit` is one of 0x60FD or 0x60FE:1. On any other device it counts through its process data. */
const output = z.strictObject({ device: name, bit });
const input = z.extend(output, { inverted: z._default(z.boolean(), false) });
/** A signed 16-bit word from `bit` on, which holds `fullScale` at the top speed or at full power. */
const analogueOutput = z.extend(output, {
  fullScale: z._default(z.int().check(z.gte(1), z.lte(LARGEST_WORD)), LARGEST_WORD),
});
/** Without a `device`, it is on the motor's own drive. */
const motorInput = z.extend(input, { device: z.optional(name) });

const motor = z.strictObject({
  device: name,
  /** For each mm, or degree. Negative where the count falls as the joint goes up. */
  countsPerUnit: z
    .number()
    .check(
      z.refine(
        (counts) => Math.abs(counts) >= 1 && Math.abs(counts) <= MAX_COUNTS_PER_UNIT,
        `must be from 1 to ${MAX_COUNTS_PER_UNIT}, or the same below 0 for a motor that turns the other way`,
      ),
    ),
  home: z.optional(motorInput),
  minLimit: z.optional(motorInput),
  maxLimit: z.optional(motorInput),
  velocityFeedforward: z._default(z.boolean(), false),
  without: z.optional(
    z.array(
      wholeNumber(0, 0xffff).check(
        z.refine(
          (index) => OPTIONAL_OBJECTS.includes(index),
          `must be one of ${OPTIONAL_OBJECTS.map((index) => hexadecimal(index)).join(', ')}; a drive needs all the others`,
        ),
      ),
    ),
  ),
});

const jointMotor = z.extend(motor, {
  /** mm, or degrees. This and the next hold for both of a joint's motors. */
  maxFollowingError: z.number().check(z.positive(), z.lte(1000)),
  /** By the drive's own homing mode, whose zero is then the joint's `homing.switchPosition`. */
  homesItself: z._default(z.boolean(), false),
  secondMotor: z.optional(motor),
});

export const ethercatSchema = z.strictObject({
  type: z.literal('ethercat'),
  interface: z.string().check(
    z.trim(),
    z.refine((text) => /^\w[\w.-]{0,14}$/.test(text), 'must be the name of a network port, such as "enp2s0"'),
  ),
  /** Seconds without a frame, after which each device switches itself off. */
  watchdog: z._default(z.number().check(z.gte(0.002), z.lte(1)), 0.05),
  /** So many cycles in a row may go without a frame. */
  maxMissedCycles: z._default(z.int().check(z.gte(0), z.lte(1000)), 3),
  /** All that are on the bus, in the order of the cable. */
  devices: listOf(device, MAX_DEVICES),
  /** One for each joint, in the same order. On an H-bot the first has X's switches, and the second Y's. */
  motors: z.array(jointMotor),
  /** `latchedByDrives` where it is also wired to every drive's touch probe 1. */
  probe: z.optional(z.extend(input, { latchedByDrives: z._default(z.boolean(), false) })),
  emergencyStop: z.optional(input),
  door: z.optional(input),
  spindle: z.optional(
    z.strictObject({
      enable: z.optional(output),
      /** On for M4. */
      direction: z.optional(output),
      speed: z.optional(analogueOutput),
      atSpeed: z.optional(input),
      fault: z.optional(input),
    }),
  ),
  laser: z.optional(z.strictObject({ enable: z.optional(output), power: analogueOutput })),
  mist: z.optional(output),
  flood: z.optional(output),
  /** M62 to M65, from P0 on. */
  digitalOutputs: z.optional(listOf(output, DIGITAL_OUTPUT_COUNT)),
});

export type EthercatConnection = z.infer<typeof ethercatSchema>;
export type ServoWiring = z.infer<typeof motor>;
export type BusInput = z.infer<typeof input>;
export type BusOutput = z.infer<typeof output>;
