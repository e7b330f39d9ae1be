// Every G and M code that the interpreter carries out. Those it refuses by name are in refused-codes.ts.
import type { Plane } from '../geometry/curve.ts';
import type { SpindleDirection } from './output-state.ts';
import type { PathMode } from './program.ts';
import { WORK_SYSTEMS, type WorkSystem } from './start.ts';
import { INCHES, MILLIMETRES, type Units } from './units.ts';

const CYCLES = ['G73', 'G74', 'G81', 'G82', 'G83', 'G84', 'G85', 'G86', 'G89'] as const;
export type Cycle = (typeof CYCLES)[number];

export const PROBES = ['G38.2', 'G38.3', 'G38.4', 'G38.5'] as const;
export type ProbeCode = (typeof PROBES)[number];

export const PLAIN_MOTIONS = { G0: 'rapid', G1: 'line', G2: 'clockwise', G3: 'anticlockwise' } as const;
const SPLINES = { G5: 'cubic', 'G5.1': 'quadratic', 'G5.2': 'uniform', 'G5.3': 'uniformEnd', 'G6.2': 'nurbs' } as const;

export type PlainMotion = (typeof PLAIN_MOTIONS)[keyof typeof PLAIN_MOTIONS];
export type Motion = PlainMotion | (typeof SPLINES)[keyof typeof SPLINES] | Cycle | ProbeCode;

const ONE_SHOTS = ['G10', 'G28', 'G28.1', 'G30', 'G30.1', 'G52', 'G53', 'G92', 'G92.1', 'G92.2', 'G92.3'] as const;

/** What each group chooses between. A line holds at most one code of a group. */
export interface Settings {
  motion: Motion;
  /** G80 stands apart from the motion group, since safety lines write it beside G0. */
  cycle: 'off';
  oneShot: (typeof ONE_SHOTS)[number];
  dwell: 'dwell';
  exactStop: 'once';
  plane: Plane;
  units: Units;
  distance: 'absolute' | 'incremental';
  centreDistance: 'absolute' | 'incremental';
  feedMode: 'perMinute' | 'inverseTime';
  cutterCompensation: 'G40' | 'G41' | 'G41.1' | 'G42' | 'G42.1';
  toolLength: 'G43' | 'G43.1' | 'G43.2' | 'G49';
  workSystem: WorkSystem;
  rotation: 'on' | 'off';
  pathMode: PathMode;
  returnLevel: 'initial' | 'clearance';
  toolChange: 'change' | 'declare';
  spindle: SpindleDirection;
  coolant: 'mist' | 'flood' | 'off';
  overrides: 'free' | 'locked';
  output: 'M62' | 'M63' | 'M64' | 'M65';
  stop: 'pause' | 'optionalPause' | 'end';
  call: 'G65' | 'M97' | 'M98' | 'M99';
  /** These cancel modes that cannot be set here, or mean nothing on this machine. A line may hold several. */
  inert: 'cancel' | 'lookAhead' | 'harmless';
}

export type Group = keyof Settings;

export type Code = {
  [G in Group]: { readonly name: string; readonly group: G; readonly groupBit: number; readonly setting: Settings[G] };
}[Group];

/** Whose the axis words are: still the move's, the refused code's, or the refused code's on later lines too. */
export type AxisClaim = 'none' | 'line' | 'modal';

export const PLANES = { G17: [0, 1, 2], G18: [2, 0, 1], G19: [1, 2, 0] } as const satisfies Record<string, Plane>;
export const PATH_MODES = { G61: 'exactPath', 'G61.1': 'exactStop', G64: 'blend' } as const;
export const SPINDLE_DIRECTIONS = { M3: 'clockwise', M4: 'anticlockwise', M5: 'off' } as const;

function byName<Name extends string>(names: readonly Name[]): Record<string, Name> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

const SUPPORTED: { [G in Group]: Record<string, Settings[G]> } = {
  motion: { ...PLAIN_MOTIONS, ...SPLINES, ...byName(CYCLES), ...byName(PROBES) },
  cycle: { G80: 'off' },
  oneShot: byName(ONE_SHOTS),
  dwell: { G4: 'dwell' },
  exactStop: { G9: 'once' },
  plane: PLANES,
  units: { G20: INCHES, G21: MILLIMETRES, G70: INCHES, G71: MILLIMETRES },
  distance: { G90: 'absolute', G91: 'incremental' },
  centreDistance: { 'G90.1': 'absolute', 'G91.1': 'incremental' },
  feedMode: { G93: 'inverseTime', G94: 'perMinute' },
  cutterCompensation: byName(['G40', 'G41', 'G41.1', 'G42', 'G42.1']),
  toolLength: byName(['G43', 'G43.1', 'G43.2', 'G49']),
  workSystem: byName(WORK_SYSTEMS),
  rotation: { G68: 'on', G69: 'off' },
  pathMode: PATH_MODES,
  returnLevel: { G98: 'initial', G99: 'clearance' },
  toolChange: { M6: 'change', M61: 'declare' },
  spindle: SPINDLE_DIRECTIONS,
  coolant: { M7: 'mist', M8: 'flood', M9: 'off' },
  overrides: { M48: 'free', M49: 'locked' },
  output: byName(['M62', 'M63', 'M64', 'M65']),
  stop: { M0: 'pause', M1: 'optionalPause', M2: 'end', M30: 'end' },
  call: byName(['G65', 'M97', 'M98', 'M99']),
  inert: { G8: 'cancel', G15: 'cancel', G50: 'cancel', G67: 'cancel', G97: 'cancel' },
};

export function bitOf(group: Group): number {
  return 1 << Object.keys(SUPPORTED).indexOf(group);
}

export const MOTION_GROUP = bitOf('motion');

// Object.entries forgets which settings go with which group; SUPPORTED's type has checked that.
export const SUPPORTED_CODES = Object.entries(SUPPORTED).flatMap(([group, settings]) =>
  Object.entries(settings).map(
    ([name, setting]) => ({ name, group, groupBit: bitOf(group as Group), setting }) as Code,
  ),
);

export function isCycle(motion: string): motion is Cycle {
  return (CYCLES as readonly string[]).includes(motion);
}

export function isProbe(motion: string): motion is ProbeCode {
  return (PROBES as readonly string[]).includes(motion);
}

export function isPlainMotion(motion: string): motion is PlainMotion {
  return motion === 'line' || motion === 'rapid' || motion === 'clockwise' || motion === 'anticlockwise';
}

export function codeFor<Setting>(
  codes: Readonly<Record<string, Setting>>,
  matches: (setting: Setting) => boolean,
): string {
  for (const name in codes) if (matches(codes[name])) return name;
  throw new Error(`none of ${Object.keys(codes).join(', ')} fits the program`);
}
