// A profile as it is written. Unknown fields are refused, since a misspelt limit would otherwise not apply.
// zod's smaller interface builds a schema several times faster, and every command starts by building this one.
import * as z from 'zod/mini';
import { DIALECTS } from '../gcode/start.ts';
import { METHOD_NAMES } from '../methods/choice.ts';
import { connectionSchema } from './connection/connection.ts';
import {
  MAX_ANGLE,
  MAX_PATH_TOLERANCE,
  MAX_PERIOD,
  MAX_ROTARY_TOLERANCE,
  MIN_PATH_TOLERANCE,
  MIN_PERIOD,
  MIN_ROTARY_TOLERANCE,
} from './limits.ts';
import { isEndless } from './slides.ts';

const MAX_MAGNITUDE = 1e12;
export const MAX_POSITION = 1e6;
const MAX_SKEW = 50;
export const MAX_NAME_LENGTH = 100;
export const MAX_BACKLASH = 2;
export const DEFAULT_MAX_TOOL_LENGTH = 100;
/** Degrees: 10 µm on a part 115 mm across. */
export const DEFAULT_ROTARY_TOLERANCE = 0.01;

const between = (least: number, most: number): z.ZodMiniNumber<number> => z.number().check(z.gte(least), z.lte(most));
const positiveUpTo = (most: number): z.ZodMiniNumber<number> => z.number().check(z.positive(), z.lte(most));
const positive = positiveUpTo(MAX_MAGNITUDE);
const notNegative = between(0, MAX_MAGNITUDE);
const position = between(-MAX_POSITION, MAX_POSITION);
const name = z.string().check(z.trim(), z.minLength(1), z.maxLength(MAX_NAME_LENGTH));

type Context = z.core.$RefinementCtx;

function refuse(context: Context, path: readonly string[], message: string): void {
  context.addIssue({ code: 'custom', path: [...path], message });
}

const drive = z.strictObject({ inertia: positive, damping: notNegative, friction: notNegative, limit: positive }).check(
  z.superRefine(({ friction, limit }, context) => {
    if (limit <= friction) refuse(context, ['limit'], `must be above friction (${friction}), or the joint cannot move`);
  }),
);

const homing = z.strictObject({
  order: z.optional(z.int().check(z.gte(0))),
  towards: z.optional(z.enum(['min', 'max'])),
  switchPosition: z.optional(position),
  parkPosition: z.optional(position),
  seekSpeed: z.optional(positive),
  latchSpeed: z.optional(positive),
});

const jointFields = z.strictObject({
  name,
  maxVelocity: positive,
  maxAcceleration: positive,
  maxJerk: positive,
  min: position,
  max: position,
  drive: z.optional(drive),
  backlash: z.optional(between(0, MAX_BACKLASH)),
  homing: z.optional(homing),
  secondMotor: z.optional(
    z.strictObject({ name, switchPosition: z.optional(position), maxSkew: z.optional(positiveUpTo(MAX_SKEW)) }),
  ),
});

export type WrittenJoint = z.infer<typeof jointFields>;

export type WrittenSlide = Pick<WrittenJoint, 'min' | 'max' | 'homing'>;

function checkSlide(slide: WrittenSlide & { maxVelocity?: number }, context: Context): void {
  const { min, max, maxVelocity = Infinity, homing = {} } = slide;
  const { towards = 'max', switchPosition, parkPosition, seekSpeed, latchSpeed } = homing;
  if (seekSpeed !== undefined && seekSpeed > maxVelocity) {
    refuse(context, ['homing', 'seekSpeed'], `must be at most maxVelocity (${maxVelocity})`);
  }
  if (latchSpeed !== undefined && latchSpeed > (seekSpeed ?? maxVelocity)) {
    const bound = seekSpeed === undefined ? `maxVelocity (${maxVelocity})` : `seekSpeed (${seekSpeed})`;
    refuse(context, ['homing', 'latchSpeed'], `must be at most ${bound}`);
  }
  if (min >= max) return refuse(context, ['max'], `must be above min (${min})`);
  if (parkPosition !== undefined && (parkPosition < min || parkPosition > max)) {
    refuse(context, ['homing', 'parkPosition'], `must lie within the travel, ${min} to ${max}`);
  }
  if (isEndless(slide)) return;
  const middle = (min + max) / 2;
  if (switchPosition !== undefined && (towards === 'max' ? switchPosition < middle : switchPosition > middle)) {
    refuse(context, ['homing', 'switchPosition'], `lies at the other end from "towards", which is "${towards}"`);
  }
}

const joint = jointFields.check(z.superRefine(checkSlide));

const hbotAxis = z.pick(jointFields, { min: true, max: true, homing: true }).check(z.superRefine(checkSlide));

const kinematics = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('cartesian') }),
  z.strictObject({ type: z.literal('hbot'), x: z.optional(hbotAxis), y: z.optional(hbotAxis) }),
  z
    .strictObject({
      type: z.literal('delta'),
      radius: positive,
      armLength: positive,
      workRadius: z.optional(positive),
      minZ: z.optional(position),
    })
    .check(
      z.superRefine(({ radius, armLength, workRadius = 0 }, context) => {
        if (armLength <= radius) refuse(context, ['armLength'], `must be above radius (${radius}) to reach the centre`);
        else if (workRadius >= armLength - radius) {
          refuse(context, ['workRadius'], `must be below armLength less radius (${armLength - radius})`);
        }
      }),
    ),
]);

export type WrittenKinematics = z.infer<typeof kinematics>;

const angle = between(-MAX_ANGLE, MAX_ANGLE);
const rotaryJoint = z
  .extend(z.omit(jointFields, { secondMotor: true }), {
    min: z._default(angle, -MAX_ANGLE),
    max: z._default(angle, MAX_ANGLE),
    tolerance: z._default(between(MIN_ROTARY_TOLERANCE, MAX_ROTARY_TOLERANCE), DEFAULT_ROTARY_TOLERANCE),
  })
  .check(
    z.superRefine((joint, context) => {
      const [hasMin, hasMax] = [joint.min > -MAX_ANGLE, joint.max < MAX_ANGLE];
      if (hasMin === hasMax) checkSlide(joint, context);
      else
        refuse(
          context,
          [hasMin ? 'max' : 'min'],
          'is missing; give both ends of travel, or neither for an endless axis',
        );
    }),
  );

const place = z.pipe(
  z.strictObject({
    x: z._default(position, 0),
    y: z._default(position, 0),
    z: z._default(position, 0),
    a: z._default(angle, 0),
  }),
  z.transform(({ x, y, z, a }) => [x, y, z, a] as const),
);

const tools = z
  .array(
    z.pipe(
      z.strictObject({
        number: z.int().check(z.gte(1)),
        length: z._default(position, 0),
        diameter: z._default(position, 0),
        comment: z._default(z.string().check(z.maxLength(200)), ''),
      }),
      z.transform(({ length, ...tool }) => ({ ...tool, offset: [0, 0, length] as const })),
    ),
  )
  .check(
    z.superRefine((tools, context) => {
      tools.forEach(({ number }, index) => {
        const first = tools.findIndex((other) => other.number === number);
        if (first === index) return;
        context.addIssue({ code: 'custom', path: [index, 'number'], message: `is also that of tools[${first}]` });
      });
    }),
  );

const spindle = z
  .strictObject({ minRpm: z.optional(notNegative), maxRpm: positive, spinUpTime: between(0, 600) })
  .check(
    z.superRefine(({ minRpm = 0, maxRpm }, context) => {
      if (maxRpm > 0 && minRpm >= maxRpm) refuse(context, ['minRpm'], `must be below maxRpm (${maxRpm})`);
    }),
  );

export const profileSchema = z.strictObject({
  name,
  kinematics,
  period: between(MIN_PERIOD, MAX_PERIOD),
  pathTolerance: between(MIN_PATH_TOLERANCE, MAX_PATH_TOLERANCE),
  joints: z
    .pipe(
      z.tuple([joint, joint, joint, z.optional(rotaryJoint)]),
      z.transform((joints) => joints.filter((written) => written !== undefined)),
    )
    .check(
      z.superRefine((joints, context) => {
        joints.forEach(({ name }, index) => {
          const first = joints.findIndex((other) => other.name === name);
          if (first === index) return;
          context.addIssue({ code: 'custom', path: [index, 'name'], message: `is also the name of joints[${first}]` });
        });
      }),
    ),
  spindle: z.optional(spindle),
  connection: z.optional(connectionSchema),
  homeSwitches: z.optional(z.boolean()),
  safeZ: z.optional(position),
  toolChangePosition: z.optional(z.strictObject({ x: position, y: position, z: position })),
  toolSetter: z.optional(
    z.strictObject({
      x: position,
      y: position,
      z: position,
      maxToolLength: z._default(positiveUpTo(MAX_POSITION), DEFAULT_MAX_TOOL_LENGTH),
      atEveryChange: z._default(z.boolean(), true),
    }),
  ),
  automaticToolLength: z.optional(z.boolean()),
  laser: z.optional(z.strictObject({ fullPowerS: positive })),
  dialect: z.optional(z.enum(DIALECTS)),
  units: z.optional(z.enum(['mm', 'inch'])),
  harmlessMCodes: z.optional(z.array(notNegative)),
  g28Position: z.optional(place),
  g30Position: z.optional(place),
  tools: z.optional(tools),
  method: z.optional(z.enum(METHOD_NAMES)),
  chordTolerance: z.optional(positive),
  path: z.optional(
    z.strictObject({
      tangentialAcceleration: z.optional(positive),
      normalAcceleration: z.optional(positive),
      tangentialJerk: z.optional(positive),
      normalJerk: z.optional(positive),
    }),
  ),
});

export type WrittenProfile = z.input<typeof profileSchema>;
