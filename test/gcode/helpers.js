import { expect } from 'vitest';
import { interpret } from '../../core/gcode/interpret.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';

export const START = { position: [0, 0, 0, 0], offsets: ZERO_OFFSETS, workSystem: 'G54' };

export const FANUC = { dialect: 'fanuc' };

/** Tool n is 10 n long and 2 n across. */
export const TOOLS = {
  tools: [1, 2, 3].map((number) => ({ number, offset: [0, 0, 10 * number], diameter: 2 * number, comment: '' })),
};

/** Interprets lines separated by " / ". The setup changes the start, and its `machine` gives the settings. */
export function read(lines, { machine, ...start } = {}) {
  return interpret(lines.replaceAll(' / ', '\n'), { ...START, ...start }, machine);
}

const listed = (program, severity) =>
  program.findings.filter((finding) => finding.severity === severity).map(({ line, message }) => `${line}: ${message}`);

export const faultsOf = (program) => listed(program, 'fault');
export const warningsOf = (program) => listed(program, 'warning');

/** As `read`, for a program that must have no faults. */
export function accepted(lines, start) {
  const program = read(lines, start);
  expect(faultsOf(program)).toEqual([]);
  return program;
}

export const movesIn = (lines, start) => [...accepted(lines, start).moves];
export const curvesOf = (lines, start) => movesIn(lines, start).map((move) => move.curve);
export const endsOf = (lines, start) => curvesOf(lines, start).map((curve) => curve.to);
export const eventsOf = (lines, start) => accepted(lines, start).events;

/** The ends of the moves, as in "0,0,5 ~0,0,-1 (2,0,-1": a cut is marked "~", and an arc "(". */
export function pathOf(lines, start) {
  const markOf = ({ curve, feed }) => (curve.kind === 'arc' ? '(' : feed === Infinity ? '' : '~');
  return movesIn(lines, start)
    .map((move) => markOf(move) + move.curve.to.map((mm) => Number(mm.toFixed(4)) + 0))
    .join(' ');
}

export const near = (values) => values.map((value) => expect.closeTo(value, 9));

/** Exactly one fault, which starts with the given line and holds the given words. */
export function expectFault(lines, line, words, start) {
  const faults = faultsOf(read(lines, start));
  expect(faults).toEqual([expect.stringContaining(words)]);
  expect(faults[0]).toMatch(new RegExp(`^${line}: `));
}

/** Uses every kind of move, mode and event. */
export const SAMPLE = `%
O1001 (bracket)
N10 G21 G90 G17 G40 G49 G80 G94
T1
S8000 M3 M8
G0 X0 Y0 Z5
G1 Z-1 F300 ; plunge
G64 P0.05
X20.5 F1200
G3 X30.5 Y10 J10
G2 X40.5 Y20 R10
G2 Z-3 I5 P2
G18 G3 X44.5 I2
G19 G2 Y26 J3
G17 G61
G4 P0.5
G6.2 P3 K0 X44.5 Y26 R1
K0 X50 Y30 R2
K0 X55 Y20
K0.5 X60 Y26
K1
K1
K1
M1
G20 G91 G55
G1 X-0.5 F20
G0 Z1
M5 M9
M30
%
`;

/** Uses offsets, compensation, cycles, splines, outputs, O-words and probing. It needs TOOLS. */
export const SHOP_SAMPLE = `G21 G90 G17
#<depth>=-3 #1=2
o<hole> sub
G98 G83 X#1 Y[#2*2] Z#<_z> R12 Q1.5
G80
o<hole> endsub [#1]
T1 M6 (flat)
G10 L2 P2 X5 Y-5 R30
G55 G43 H1 M3 S900 F300
G0 X-10 Y-10 Z5
o1 repeat [#1]
o<hole> call [3] [SIN[30]]
o1 endrepeat
G41 G1 X0 Y0 Z#<depth>
X20
G3 X30 Y10 R10
M62 P1
G1 Y20
X0
G40 G0 X-10 Z5
/G84 Z-2 R1 P0.5
G92 X0
G68 X0 Y0 R15
G5.1 X5 Y5 I1 J4
G5.2 X6 Y9 P2
X9 Y9 P1
G5.3
G18 G2 X11 I1
G69 G17 (MSG, half (way))
o2 if [#<_value> GT 2]
G91 G28 Z0
o2 else
M64 P0
o2 endif
M5
G38.3 Z-5
G90 G53 G0 Z0
M2
`;

export const FANUC_SAMPLE = `%
O100
G21 G90 G17 G80
T2 M06
G43 H2 Z10. S800 M03
#1=0
WHILE [#1 LT 3] DO1
G65 P200 X[#1*10] R2.
#1=#1+1
IF [#1 EQ 2] GOTO 10
G4 P250
N10 END1
G99 G81 X0 Y0 Z-2. R1. F90. K0
M98 P20300
G80 G91 G28 Z0
M30
O200
G0 X#24 Y-5.
G42 D2 G1 Y0 F200.
G3 J[#18*3]
G40 G1 Y-5.
M99
O300
G91 X5. K2
M99
%
`;
