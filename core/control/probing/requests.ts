// What an operator can ask the probe to find. Lengths are in mm, and feeds in mm/s. Directions are the work system's.
import { z } from 'zod';

export const MAX_MAP_POINTS = 30;
export const MAX_PROBING_FEED = 50;
export const MIN_PROBING_FEED = 0.01;
export const MIN_PROBING_MM = 0.05;
export const MAX_PROBING_MM = 5000;

/** As seen from the front of the machine, with X to the right and Y away. */
export const CORNERS = ['frontLeft', 'frontRight', 'backLeft', 'backRight'] as const;
export type Corner = (typeof CORNERS)[number];

const distance = z.number().min(MIN_PROBING_MM).max(MAX_PROBING_MM);
const size = z.number().min(0).max(MAX_PROBING_MM);
const feed = z.number().min(MIN_PROBING_FEED).max(MAX_PROBING_FEED);
const coordinate = z.number().min(-1e6).max(1e6);
const point = z.tuple([coordinate, coordinate]).readonly();
const count = z.int().min(2).max(MAX_MAP_POINTS);

const paceSchema = z.strictObject({
  searchFeed: feed,
  /** Of the second touch, which is the one that counts. */
  touchFeed: feed,
  /** Between the touches. */
  travelFeed: feed,
  /** How far from the first touch the second starts. */
  backOff: distance,
});
export type Pace = z.infer<typeof paceSchema>;

const common = { pace: paceSchema };
/** The way that the probe moves to meet an edge, and how far at most. */
const sideways = { axis: z.literal([0, 1]), direction: z.literal([-1, 1]), search: distance };
/** Also sets Z, on what is under the probe at the start. `thickness` is that of a plate lying there. */
const top = z.strictObject({ search: distance, thickness: size }).optional();
/** `wall` is the thickness of a touch plate between the probe and the work. */
const stylus = { stylusDiameter: size, wall: size };

export const probeRequestSchema = z.discriminatedUnion('routine', [
  /** Of the tool in the spindle, on the profile's tool setter. */
  z.strictObject({ routine: z.literal('toolLength') }),
  z.strictObject({ routine: z.literal('zPlate'), ...common, search: distance, thickness: size }),
  z.strictObject({ routine: z.literal('edge'), ...common, ...sideways, ...stylus }),
  /** From above the work, `stepOut` goes past each edge. `depth` is below the top if that is touched, else the start. */
  z.strictObject({
    routine: z.literal('outsideCorner'),
    ...common,
    ...stylus,
    corner: z.enum(CORNERS),
    stepOut: distance,
    depth: distance,
    top,
  }),
  z.strictObject({
    routine: z.literal('insideCorner'),
    ...common,
    ...stylus,
    corner: z.enum(CORNERS),
    search: distance,
    top,
  }),
  /** `diameter` is a rough one, here and below. */
  z.strictObject({ routine: z.literal('bore'), ...common, stylusDiameter: size, diameter: distance }),
  z.strictObject({
    routine: z.literal('boss'),
    ...common,
    stylusDiameter: size,
    diameter: distance,
    clearance: distance,
    depth: distance,
    top,
  }),
  /** The second touch is `spacing` further up the other axis. */
  z.strictObject({ routine: z.literal('skew'), ...common, ...sideways, spacing: distance }),
  /** The probe crosses at `clearance` above work Z0, and searches down to `depth` below it. */
  z.strictObject({
    routine: z.literal('heightMap'),
    ...common,
    from: point,
    to: point,
    columns: count,
    rows: count,
    clearance: distance,
    depth: distance,
  }),
]);

export type ProbeRequest = z.infer<typeof probeRequestSchema>;
export type RoutineName = ProbeRequest['routine'];
export type RequestFor<Name extends RoutineName> = Extract<ProbeRequest, { routine: Name }>;
