// Codes that are known, and refused by name.
import type { AxisClaim } from './codes.ts';
import type { Dialect } from './start.ts';

export interface RefusedCode {
  readonly name: string;
  readonly group: 'refused';
  readonly message: string;
  readonly axisClaim: AxisClaim;
}

type Row = readonly [names: string, meaning: string, advice: string, axisClaim: AxisClaim];

const AS_MOVES = 'post the program with plain moves instead';
const AS_FANUC = 'set the dialect to fanuc, or remove it';
const HARMLESS = "remove it, or name it in the profile's harmlessMCodes, if the job does not depend on it";
const FLOATING_TAP = 'use G84 with a floating tap holder, or mill the thread with a helix';

const EVERYWHERE: readonly Row[] = [
  ['G7', 'lathe diameter mode', 'post the program for a mill', 'none'],
  ['G12 G13', 'circular pocket', AS_MOVES, 'line'],
  ['G13.1 G50.1', "the end of one of Fanuc's modes", AS_FANUC, 'none'],
  ['G103 G187', "a setting of Haas's look-ahead", AS_FANUC, 'line'],
  ['G40.1', "the end of one of Fanuc's modes", 'set the dialect to fanuc or mach3, or remove it', 'none'],
  ['G16', 'polar coordinates', AS_MOVES, 'none'],
  ['G17.1 G18.1 G19.1', 'plane of the U, V and W axes', 'use G17, G18 or G19', 'none'],
  ['G27 G29', 'reference position check or return', 'use G28, or a G0 move', 'line'],
  ['G31', 'skip move', 'probe with G38.2 or G38.3', 'modal'],
  ['G32 G33 G76', 'threading', 'mill the thread with a helix', 'modal'],
  ['G33.1 G84.2 G84.3', 'rigid tapping', FLOATING_TAP, 'modal'],
  ['M29', 'rigid tapping', FLOATING_TAP, 'none'],
  ['G44', 'negative tool length offset', 'use G43, with the sign in the tool table', 'none'],
  ['G51 G51.1', 'scaling or mirroring', 'do that in the CAM system, and remove the code', 'line'],
  ['G54.1 G110 G154', 'further work system', 'use G54 to G59.3', 'none'],
  ['G66', 'modal macro call', 'call the macro with G65 at each position', 'line'],
  ['G68.2 G53.1', 'tilted working plane', 'post the program for X, Y, Z and A only', 'line'],
  ['G87 G88', 'back boring or manual boring cycle', AS_MOVES, 'modal'],
  ['G95', 'feed per revolution', 'post the program with feed per minute (G94)', 'none'],
  ['G96', 'constant surface speed', 'give the speed in rpm with S alone', 'none'],
  ['M19', 'spindle orientation', HARMLESS, 'none'],
  ['M50 M51 M52 M53', 'control of a single override', 'use M48 and M49, which free and lock them all', 'none'],
  ['M47', 'repeat from the first line', 'end the program with M30', 'none'],
  ['M60', 'pallet change', 'use M0 to pause', 'none'],
  ['M66 M67 M68', 'input or analogue output', HARMLESS, 'none'],
  ['M70 M71 M72 M73', 'saved modal state', 'set the modes again after the call', 'none'],
];

/** These are carried out elsewhere, but mean something else in these dialects. */
const IN_DIALECT: Readonly<Partial<Record<Dialect, readonly Row[]>>> = {
  fanuc: [
    ['G70 G71', 'a lathe or bolt-hole cycle on Fanuc', 'use G20 for inches or G21 for millimetres', 'line'],
    ['G28.1 G30.1', 'a move to a further reference position on Fanuc', 'use G28 or G30', 'line'],
    ['G43.1', 'length offset along a tilted tool on Fanuc', 'use G43', 'none'],
    ['G92.1', 'a preset of the work system on Fanuc', 'give G92 again', 'line'],
    ['M50 M51 M52 M53', "a function that the machine's builder chose", HARMLESS, 'none'],
  ],
  mach3: [['G28.1', 'homing on Mach3', 'home the machine before the job, and remove the line', 'line']],
};

export function refusedCodesOf(dialect: Dialect): RefusedCode[] {
  return [...EVERYWHERE, ...(IN_DIALECT[dialect] ?? [])].flatMap(([names, meaning, advice, axisClaim]) =>
    names.split(' ').map((name) => {
      const message = `${name} (${meaning}) is not supported; ${advice}`;
      return { name, group: 'refused', message, axisClaim } as const;
    }),
  );
}

export function unknownCode(name: string): RefusedCode {
  const isG = name.startsWith('G');
  const advice = isG
    ? 'correct it, or post the program for LinuxCNC'
    : "correct it, or name it in the profile's harmlessMCodes";
  return {
    name,
    group: 'refused',
    message: `${name} is not a known code; ${advice}`,
    axisClaim: isG ? 'line' : 'none',
  };
}
