// The figures that the probing forms ask for, in mm and mm/s. Their names are their keys in the stored preferences.
import {
  MAX_MAP_POINTS,
  MAX_PROBING_FEED,
  MAX_PROBING_MM,
  MIN_PROBING_FEED,
  MIN_PROBING_MM,
} from '../../core/control/probing/requests.ts';
import { SECONDS_PER_MINUTE } from '../common/format.ts';

export interface Field {
  readonly label: string;
  /** A whole number if left out. */
  readonly quantity?: 'length' | 'feed';
  readonly initial: number;
  readonly min: number;
  readonly max: number;
}

const length = (label: string, initial: number, min = MIN_PROBING_MM): Field => ({
  label,
  quantity: 'length',
  initial,
  min,
  max: MAX_PROBING_MM,
});
const feed = (label: string, perMinute: number): Field => ({
  label,
  quantity: 'feed',
  initial: perMinute / SECONDS_PER_MINUTE,
  min: MIN_PROBING_FEED,
  max: MAX_PROBING_FEED,
});
const count = (label: string, initial: number): Field => ({ label, initial, min: 2, max: MAX_MAP_POINTS });

export const FIELDS = {
  searchFeed: feed('Search feed', 300),
  touchFeed: feed('Touch feed', 60),
  travelFeed: feed('Travel feed', 900),
  backOff: length('Back off', 1),
  searchDown: length('Search down', 10),
  // Too thin a plate puts zero above the work, where a job cuts air. Too thick a one would put it inside.
  plateThickness: length('Plate thickness', 0, 0),
  search: length('Search', 10),
  stylusDiameter: length('Stylus diameter', 2, 0),
  edgeWall: length('Plate thickness', 0, 0),
  cornerWall: length('Plate wall', 0, 0),
  cornerThickness: length('Plate thickness', 0, 0),
  stepOut: length('Step out', 10),
  depth: length('Depth', 4),
  boreDiameter: length('Rough diameter', 20),
  bossDiameter: length('Rough diameter', 15),
  clearance: length('Clearance', 4),
  spacing: length('Spacing', 25),
  fromX: length('From X', 0, -MAX_PROBING_MM),
  toX: length('To X', 50, -MAX_PROBING_MM),
  columns: count('Points along X', 5),
  fromY: length('From Y', 0, -MAX_PROBING_MM),
  toY: length('To Y', 40, -MAX_PROBING_MM),
  rows: count('Points along Y', 4),
  mapClearance: length('Above Z0', 2),
  mapDepth: length('Below Z0', 2),
} satisfies Record<string, Field>;

export type FieldName = keyof typeof FIELDS;
export type Figures = Readonly<Record<FieldName, number>>;

/** Shown beside a field on the forms that have room. */
export const HINTS: Readonly<Partial<Record<FieldName, string>>> = {
  searchFeed: 'Finds the work roughly.',
  touchFeed: 'Measures it. Slower is truer.',
  travelFeed: 'Between touches. The probe is watched on the way.',
  backOff: 'Enough for the probe to come free.',
  searchDown: 'How far the tip goes down before it gives up.',
  plateThickness: 'Measure it well. With no plate, give 0.',
  search: 'How far the tip goes before it gives up.',
  stylusDiameter: 'Of the ball, or of the cutter or pin that touches.',
  edgeWall: 'Of a plate held against the edge. With none, give 0.',
  boreDiameter: 'The tip goes this far each way before it gives up.',
  spacing: 'Between the two touches. Wider gives a truer angle.',
};

export const PACE_FIELDS: readonly FieldName[] = ['searchFeed', 'touchFeed', 'travelFeed', 'backOff'];

/** The first of each is the one to begin with. They are stored by their place, so only append. */
export const CHOICES = {
  routine: {
    label: 'Routine',
    names: {
      zPlate: 'Z plate',
      edge: 'Edge',
      corner: 'Corner',
      bore: 'Bore',
      boss: 'Boss',
      skew: 'Skew',
      toolLength: 'Tool length',
      heightMap: 'Height map',
    },
  },
  heading: { label: 'The probe moves towards', names: { right: 'X+', left: 'X−', back: 'Y+', front: 'Y−' } },
  side: { label: 'Corner of', names: { outside: 'A block', inside: 'A pocket' } },
  corner: {
    label: 'Which corner',
    names: { frontLeft: 'Front left', frontRight: 'Front right', backLeft: 'Back left', backRight: 'Back right' },
  },
  zeroes: { label: 'Sets zero in', names: { xyz: 'X, Y, Z', xy: 'X, Y' } },
} as const;

export type ChoiceName = keyof typeof CHOICES;
export type Choices = { readonly [Name in ChoiceName]: keyof (typeof CHOICES)[Name]['names'] };
