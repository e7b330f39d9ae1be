import { describe, expect, it } from 'vitest';
import { verifyBlocks } from '../../../core/control/blocks/verify.ts';
import { PlanningDesk } from '../../../core/control/planning.ts';
import { prepareProgram } from '../../../core/control/preflight.ts';
import { AS_PROGRAMMED, Route } from '../../../core/planner/route.ts';
import { blocksOf, GRBL, worstErrorOf } from '../../support/blocks.js';
import { hostileJob } from '../../support/hostile-machines.js';
import { mill, programOf, START } from '../../support/machines.js';

const MILL = mill({ connection: GRBL });
const linesOf = (count, wordsAt) => Array.from({ length: count }, (_, i) => wordsAt(i + 1)).join('\n');
/** From X0 Y0 about X-10 Y0, in 360 lines. */
const polygon = (second = 'Y', more = () => '') =>
  linesOf(360, (degrees) => {
    const angle = (degrees * Math.PI) / 180;
    return `G1 F1200 X${(10 * Math.cos(angle) - 10).toFixed(4)} ${second}${(10 * Math.sin(angle)).toFixed(4)} ${more(degrees)}`;
  });
const endsOf = (text, profile = MILL) => blocksOf(text, profile).blocks.map(({ to }) => to[0]);

describe('merging', () => {
  it('makes one block of lines in a row, and still knows where each ends', () => {
    const { blocks } = blocksOf(`G1 F600\n${linesOf(4, (i) => `X${i} Y${i === 2 ? 0.005 : 0}`)}`, MILL);
    expect(blocks).toMatchObject([{ from: [0, 0, 0, 0], to: [4, 0, 0, 0], feed: 10, firstMove: 0 }]);
    expect(blocks[0].endDistances.map((distance) => Number(distance.toFixed(3)))).toEqual([1, 2, 3, 4]);
  });

  it.each([
    ['a vertex beyond the tolerance', 'G1 F600 X1 Y0.011\nX2 Y0', [1, 2]],
    ['a long wall that is a little bent', 'G1 F600 X20 Y0.005\nX40 Y0', [20, 40]],
    ['a new feed', 'G1 F600 X1\nX2 F601', [1, 2]],
    ['a rapid', 'G1 F600 X1\nG0 X2', [1, 2]],
    ['a spur smaller than the tolerance', 'G1 F600 X1\nX0.998\nX2', [1, 0.998, 2]],
    ['a lock of the overrides', 'G1 F600 X1\nM49\nX2', [1, 2]],
    ['a dwell', 'G1 F600 X1\nG4 P1\nX2', [1, 2]],
  ])('ends at %s', (_, text, ends) => {
    expect(endsOf(text)).toEqual(ends);
  });

  it("ends at a change of a laser's power", () => {
    const laser = mill({ connection: GRBL, laser: { fullPowerS: 1000 } });
    expect(endsOf('M4 G1 F600 X1 S100\nX2\nX3 S101\nX4', laser)).toEqual([2, 4]);
  });

  it('stops at every block under G61.1', () => {
    expect(blocksOf('G61.1 G1 F600 X1\nX2\nX3', MILL).blocks.map(({ stops }) => stops)).toEqual([true, true, false]);
  });
});

describe('arcs', () => {
  it.each([
    ['a circle', polygon(), 2],
    ['an upright circle', polygon('Z'), 1],
    ['a helix', polygon('Y', (degrees) => `Z${(-degrees / 100).toFixed(2)}`), 2],
  ])('are fitted to the lines of %s, half a turn at the most', (_, text, normal) => {
    const { blocks } = blocksOf(text, MILL);
    const arcs = blocks.filter(({ arc }) => arc).map(({ arc }) => arc);
    expect(blocks.length).toBeLessThanOrEqual(3);
    expect(arcs.length).toBeGreaterThanOrEqual(2);
    expect(arcs.every(({ plane, sweep }) => plane[2] === normal && Math.abs(sweep) <= Math.PI)).toBe(true);
    expect(worstErrorOf(blocks, programOf(text, MILL), MILL, 0.002)).toBeLessThan(MILL.pathTolerance);
  });

  it("become lines where the board's own chords would leave the tolerance", () => {
    const text = 'G2 I-10 F600';
    expect(blocksOf(text, MILL).blocks.every(({ arc }) => arc)).toBe(true);
    const { blocks } = blocksOf(text, MILL, { arcTolerance: 0.05 });
    expect(blocks.some(({ arc }) => arc)).toBe(false);
    expect(worstErrorOf(blocks, programOf(text, MILL), MILL, 0.05)).toBeLessThan(MILL.pathTolerance);
  });

  it('do not bulge beyond the travel that the lines only touch', () => {
    const passesTop = ({ arc, from, to }) => arc !== undefined && from[0] > -10 && to[0] < -10;
    const { blocks, fallbacks } = blocksOf(polygon(), mill({ connection: GRBL }, { min: -30, max: 10 }));
    expect([blocks.some(passesTop), fallbacks]).toEqual([false, 0]);
    expect(blocksOf(polygon(), MILL).blocks.some(passesTop)).toBe(true);
  });
});

it("slows a feed to the profile's speeds only where the board would go faster", () => {
  const feedWith = (boardSpeeds) => blocksOf('G1 X30 Y40 F60000', MILL, { boardSpeeds }).blocks[0].feed;
  expect(feedWith([100, 100, 100])).toBe(1000);
  expect(feedWith([200, 200, 100])).toBeCloseTo(125, 9);
  expect(feedWith([Infinity, 100, 100])).toBeCloseTo(500 / 3, 9);
});

it('goes on from the middle of an arc, and ends after a single block', () => {
  const desk = new PlanningDesk(MILL);
  desk.answer({ type: 'load', text: 'G2 X20 I10 F600\nG1 X30\nX40', start: START });
  const request = { from: 5 * Math.PI, executed: 0, endMove: 2 };
  const { blocks, isLast } = desk.answer({ type: 'blocks', request }).run;
  expect(blocks[0].from.slice(0, 2)).toEqual([expect.closeTo(10, 2), expect.closeTo(10, 2)]);
  expect([blocks.at(-1).to, isLast]).toEqual([[30, 0, 0, 0], true]);
});

it.each(['cartesian', 'rotary'])('keeps hostile paths within the tolerance, as the board reads them: %s', (kind) => {
  for (let seed = 0; seed < 24; seed++) {
    const { profile, text } = hostileJob(kind, seed);
    const arcTolerance = [0.002, 0.0002, 0.02][seed % 3];
    const { blocks, fallbacks } = blocksOf(text, profile, { arcTolerance });
    const error = worstErrorOf(blocks, programOf(text, profile), profile, arcTolerance);
    expect([seed, fallbacks, error <= profile.pathTolerance]).toEqual([seed, 0, true]);
  }
});

describe('the check', () => {
  const text = 'G1 X10 F600\nG3 X20 Y10 J10\nG1 Y20';
  const program = programOf(text, MILL);
  const { blocks } = blocksOf(text, MILL);
  const route = new Route(program, MILL);
  const path = route.slice(0, route.reach(0, Infinity, 1000).distance, AS_PROGRAMMED);
  const verify = (spoiled) => () => verifyBlocks(spoiled, path, program.moves, MILL, 0.002);
  const withArc = (changes) => blocks.with(1, { ...blocks[1], ...changes });

  it.each([
    ['leaves the path', withArc({ arc: undefined })],
    ['leaves the path', withArc({ arc: { ...blocks[1].arc, centre: [9.95, 10.05, 0] } })],
    ['has two radii', withArc({ arc: { ...blocks[1].arc, centre: [10, 10.02, 0] } })],
    ['could be read as a full circle', withArc({ arc: { ...blocks[1].arc, sweep: -blocks[1].arc.sweep } })],
    ['does not keep to the feed', withArc({ feed: 10.1 })],
    ['does not keep to the feed', withArc({ feed: Infinity })],
    ['does not end on the path', withArc({ to: [20, 10, 0.001, 0] })],
    ['does not start where the one before it ends', blocks.toSpliced(1, 1)],
  ])('refuses a block that %s', (what, spoiled) => {
    expect(verify(blocks)).not.toThrow();
    expect(verify(spoiled)).toThrow(what);
  });
});

describe('pre-flight', () => {
  const faultsOf = (text, profile = MILL) =>
    prepareProgram(text, START, profile)
      .findings.filter(({ severity }) => severity === 'fault')
      .map(({ line, message }) => `${line}: ${message}`);

  it.each([
    ['M3 S600\nG0 Z10\nG84 X0 Y0 Z-8 R2 F600', /^3: a GRBL board cannot tap/],
    ['G0 X1\nM64 P0\nG0 X2', /^2: .* no digital outputs; take out M64/],
    ['G0 X1\nM62 P0\nG0 X2', /^3: .* no digital outputs; take out the M62/],
  ])('refuses %j for a GRBL board alone', (text, fault) => {
    expect(faultsOf(text)).toEqual([expect.stringMatching(fault)]);
    expect(faultsOf(text, mill())).toEqual([]);
  });

  it('lets a program switch off outputs that are off', () => {
    expect(faultsOf('M65 P0\nM63 P1\nG0 X1')).toEqual([]);
  });
});
