import { expect, test } from 'vitest';
import { offlineStart } from '../../core/cli/options.ts';
import { interpret } from '../../core/gcode/interpret.ts';
import { DIALECTS } from '../../core/gcode/start.ts';
import {
  boxesOf,
  circle,
  convert,
  cutsOf,
  dxf,
  faultOf,
  kindsOf,
  line,
  movesOf,
  rectangle,
  svg,
  warningsOf,
} from './helpers.js';

test('a program lifts the tool, starts the spindle, and cuts an open line there and back', () => {
  const settings = { depth: 2.5, stepDown: 1, feed: 900, plungeFeed: 150, rpm: 18000, safeHeight: 8 };
  expect(convert(dxf(line(1, 2, 11, 2)), settings).program.text.split('\n')).toEqual([
    '(Drawing: part.dxf)',
    '(Size: 10 x 0 mm)',
    '(Cut: on the line, climb, 2.5 mm deep in 3 passes)',
    'G21 G90 G17',
    'G0 Z8.0',
    'M3 S18000',
    'G0 X1.0 Y2.0',
    'G0 Z1.0',
    'G1 Z-1.0 F150.0',
    'G1 X11.0 Y2.0 F900.0',
    'G1 Z-2.0 F150.0',
    'G1 X1.0 Y2.0 F900.0',
    'G1 Z-2.5 F150.0',
    'G1 X11.0 Y2.0 F900.0',
    'G0 Z8.0',
    'M5',
    'M2',
    '',
  ]);
});

test('rapids cross only at the safe height, and curves are cut level at each depth', () => {
  const drawing = svg('<ellipse cx="20" cy="20" rx="9" ry="5"/><circle cx="60" cy="20" r="5"/>');
  const settings = { depth: 2.1, stepDown: 0.7 };
  const across = movesOf(drawing, settings).filter(({ curve: { from, to } }) => from[0] !== to[0] || from[1] !== to[1]);
  const heights = (moves) => [
    ...new Set(moves.flatMap(({ curve }) => (curve.points ?? [curve.from, curve.to]).map((point) => point[2]))),
  ];
  expect(heights(across.filter(({ feed }) => feed === Infinity))).toEqual([5]);
  expect(heights(across.filter(({ feed }) => feed === 10))).toEqual([-0.7, -1.4, -2.1]);
  expect(convert(drawing, settings).program.text).not.toMatch(/[XYZIJ]-?\d+(?![\d.])/);
});

test('loose lines in any order and direction, with gaps and duplicates, become one contour', () => {
  const drawing = dxf(
    line(0, 0, 10, 0) + line(0, 10, 10, 10.0005) + line(10, 0, 0, 0) + line(0, 10, 0, 0.015) + line(10, 0, 10, 10),
  );
  expect(boxesOf(drawing, { side: 'inside', toolDiameter: 2 })).toEqual([[1, 1, 9, 9]]);
  expect(warningsOf(drawing)).toEqual([expect.stringContaining('left out: 1 duplicate')]);
});

test('a shape drawn twice is cut once, and so is a line drawn over its edge', () => {
  const drawing = dxf(
    line(0, 0, 9, 0) + rectangle(0, 0, 9, 9) + rectangle(0, 0, 9, 9) + circle(4, 4, 2) + circle(-4, 4, 2, '230 -1'),
  );
  expect(cutsOf(drawing).map(kindsOf)).toEqual(['arc arc', 'line line line line']);
});

test('engraving comes first, then holes, then outlines, each time the nearest', () => {
  const drawing = dxf(
    rectangle(0, 0, 90, 20) + circle(10, 10, 2) + circle(80, 10, 2) + circle(40, 10, 2) + line(60, 5, 85, 5),
  );
  expect(boxesOf(drawing).map(([left]) => left)).toEqual([60, 78, 38, 8, 0]);
});

test('zero can lie at the corner or the centre', () => {
  const drawing = dxf(circle(500_000, 40, 10));
  expect(faultOf(drawing)).toContain('put zero at its corner');
  expect(boxesOf(drawing, { zero: 'corner' })).toEqual([[0, 0, 20, 20]]);
  expect(boxesOf(drawing, { zero: 'centre' })).toEqual([[-10, -10, 10, 10]]);
});

test.each([') G0 Z-50 (', 'a\nG0 Z-50\r\u2028', 'MSG, hello', '((( ; % ! ~ ? \u0018 #1=[2]'])(
  'the name %j stays in its comment',
  (name) => {
    const layer = name.replace(/[\n\r]/g, (character) => `&#${character.charCodeAt(0)};`).replace('\u0018', '');
    const { program } = convert(svg(`<g id="${layer}"><text/></g><line x2="5"/>`), {}, `${name}.svg`);
    const { findings, moves } = interpret(program.text, offlineStart());
    expect(findings).toEqual([]);
    expect([...moves].map(({ curve }) => curve)).toEqual(movesOf(svg('<line x2="5"/>')).map(({ curve }) => curve));
    expect(program.text.split('\n').slice(0, 4)).toEqual(
      Array(4).fill(expect.stringMatching(/^\([A-Z][\w ]+: [^();%!~?#\p{C}]*\)$/u)),
    );
  },
);

test.each([
  [{ depth: -1 }, 'Depth cannot be -1'],
  [{ feed: NaN }, 'Feed cannot be NaN'],
  [{ depth: 100, stepDown: 0.01 }, 'over 1000 passes'],
])('the settings %j are refused', (settings, words) => {
  expect(faultOf(dxf(line(0, 0, 1, 1)), settings)).toContain(words);
});

test.each(DIALECTS)('a program reads the same on an inch machine whose dialect is %s', (dialect) => {
  const drawing = svg('<path d="M10 10 h30 a10 10 0 0 1 10 10 c0 20 -10 30 -40 20 z"/><circle cx="80" cy="80" r="5"/>');
  for (const side of ['on', 'inside', 'outside']) {
    const settings = { side, depth: 2, stepDown: 1, toolDiameter: 2 };
    const program = interpret(convert(drawing, settings).program.text, offlineStart(), { dialect, units: 'inch' });
    expect(program.findings).toEqual([]);
    expect([...program.moves]).toEqual(movesOf(drawing, settings));
  }
});
