import { expect, test } from 'vitest';
import { placeOnBlock } from '../../core/control/probing/practice.ts';
import { boardHeightAt, defaultTable, trueToolLength } from '../../core/control/probing/simulated-table.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { eventually, type Screen } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

/** Small and very quick, so the simulator's block is half size. It homes by a press, where it stands. */
const PROFILE = JSON.stringify({
  name: 'probing-mill',
  kinematics: { type: 'cartesian' },
  period: 0.001,
  pathTolerance: 0.05,
  homeSwitches: false,
  safeZ: 0,
  toolSetter: { x: 20, y: 0, z: -7, maxToolLength: 5 },
  joints: Object.entries({ X: 45, Y: 40, Z: 15 }).map(([name, max]) => ({
    name,
    maxVelocity: 500,
    maxAcceleration: 20_000,
    maxJerk: 2_000_000,
    min: -max,
    max,
    homing: { parkPosition: 0 },
  })),
});
const profile = readProfile(PROFILE);
const { block, board } = defaultTable(profile);

async function fill(screen: Screen, figures: Record<string, number | string>): Promise<void> {
  for (const [name, figure] of Object.entries(figures)) {
    const field = screen.page.getByRole('textbox', { name, exact: true });
    await field.fill(String(figure));
    await field.press('Enter');
  }
}

async function choose(screen: Screen, ...names: string[]): Promise<void> {
  for (const name of names) await screen.page.getByRole('main').getByRole('button', { name, exact: true }).click();
}

async function mdi(screen: Screen, line: string): Promise<void> {
  await screen.goTo('Set-up');
  await fill(screen, { 'MDI line': line });
  await screen.group('Earlier lines').getByText(line).waitFor();
  await screen.goTo('Probe');
}

async function goThere(screen: Screen): Promise<void> {
  const [, ...place] = /X(\S+)\sY(\S+)\sZ(\S+)\./.exec(await screen.confirm('Go there')) ?? [];
  await eventually(() => screen.position('machine')).toEqual(place.map(Number));
  await screen.untilState('Ready');
}

/** Resolves to what the question before it said. */
async function probe(screen: Screen, summary: string): Promise<string> {
  const question = await screen.confirm('Start probing');
  await screen.group('Result').getByText(summary).waitFor();
  return question;
}

async function tryOut(screen: Screen, summary: string): Promise<string> {
  await goThere(screen);
  return probe(screen, summary);
}

/** The figures of the position panel give the machine position of work zero, with the work system turned as given. */
async function expectZeroAt(screen: Screen, wanted: readonly (number | undefined)[], degrees = 0): Promise<void> {
  const [machine, work] = [await screen.position('machine'), await screen.position('work')];
  const turned = placeOnBlock({ ...block, centre: [0, 0], degrees }, [work[0], work[1], work[2]]);
  wanted.forEach((place, axis) => {
    if (place !== undefined) expect(Math.abs(machine[axis] - turned[axis] - place)).toBeLessThan(0.02);
  });
}

test('each routine finds its part of the simulated table, and the figures and the map are kept', async () => {
  const { application, screen } = await setUp();
  await screen.page.goto(await application.startOn(PROFILE));
  await screen.open('pad.ngc', 'G21 G0 X1 Y2 Z1\nG1 Z-0.1 F3000\nX9\nY8\nG0 Z1\nM2');
  await screen.goTo('Probe');
  await screen.region('Probing').getByText('Home the machine first.').waitFor();
  await screen.confirm('Home here');

  await screen.page.getByRole('button', { name: /^Feeds/ }).click();
  await fill(screen, { 'Search feed': 2400, 'Touch feed': 0, 'Travel feed': 3000, 'Back off': 0.2 });
  await screen.region('Probing').getByText('Correct Touch feed, under Feeds.').waitFor();
  await fill(screen, { 'Touch feed': 240 });
  await choose(screen, 'Back to Z plate');

  await fill(screen, { 'Search down': 2 });
  await screen.confirm('Start probing');
  await eventually(() => screen.banner()).toMatch(/no contact/);
  await expectZeroAt(screen, [0, 0, 0]);

  // Half an inch, typed in inches, is the same plate as 12.7 mm.
  await screen.chooseUnits('inch');
  await fill(screen, { 'Plate thickness': 0.5 });
  await screen.chooseUnits('mm');
  expect(await tryOut(screen, 'G54 Z is now zero under the plate.')).toMatch(/thickness 12.7 mm.*not been tested/s);
  await expectZeroAt(screen, [0, 0, -5 - 12.7]);
  expect([await screen.accessibilityFindings(), await screen.misfits()]).toEqual([[], []]);
  await choose(screen, 'Undo probing');
  await screen.group('Result').getByText('no longer holds').waitFor();
  await expectZeroAt(screen, [0, 0, 0]);

  await choose(screen, 'Skew', 'Y+');
  await fill(screen, { Spacing: 16 });
  await tryOut(screen, 'G54 is now turned');
  const degrees = Number(/Rotation\s+(\S+)°/.exec(await screen.group('Result').innerText())?.[1]);
  expect(Math.abs(degrees - block.degrees)).toBeLessThan(0.02);

  await choose(screen, 'Corner', 'Back right');
  await fill(screen, { 'Step out': 4, Depth: 1 });
  await tryOut(screen, 'X, Y and Z are now zero at the corner');
  await expectZeroAt(screen, placeOnBlock(block, [18, 9, block.top]), degrees);
  expect([await screen.accessibilityFindings(), await screen.misfits()]).toEqual([[], []]);

  await choose(screen, 'Edge', 'X+');
  await tryOut(screen, 'G54 X is now zero at the edge');
  await expectZeroAt(screen, placeOnBlock(block, [-18, 9, block.top]), degrees);

  await choose(screen, 'Corner', 'A pocket', 'X, Y');
  await tryOut(screen, 'X and Y are now zero in the corner');
  await expectZeroAt(screen, placeOnBlock(block, [4.5, 4.5, block.top]), degrees);

  await choose(screen, 'Bore');
  await tryOut(screen, "bore's centre");
  await expectZeroAt(screen, block.bore.centre, degrees);

  await choose(screen, 'Boss');
  await fill(screen, { 'Rough diameter': 7, Clearance: 1.5, Depth: 1.5 });
  await tryOut(screen, "boss's centre");
  await expectZeroAt(screen, block.boss.centre, degrees);

  await choose(screen, 'Height map');
  await goThere(screen);
  const [x, y] = await screen.position('machine');
  await mdi(screen, `G10 L2 P1 X${x} Y${y} Z${board.top} R0`);
  await screen.page.getByRole('button', { name: 'Take the area from the job', disabled: false }).click();
  await fill(screen, { 'Points along X': 2, 'Points along Y': 2, 'Above Z0': 1 });
  await probe(screen, 'The surface is mapped');
  const heights = [1, 9].flatMap((dx) => [2, 8].map((dy) => boardHeightAt(board, x + dx, y + dy) - board.top));
  const shownRange = async (): Promise<number[]> =>
    (await screen.page.getByTestId('map-range').innerText()).match(/[+-][\d.]+/g)?.map(Number) ?? [];
  const range = [Math.min(...heights), Math.max(...heights)].map((height) => expect.closeTo(height, 2));
  expect(await shownRange()).toEqual(range);
  expect([await screen.accessibilityFindings(), await screen.misfits()]).toEqual([[], []]);
  await screen.page.getByRole('button', { name: 'Follow', pressed: true }).waitFor();
  await choose(screen, 'Ignore');

  await mdi(screen, 'M61 Q2');
  await choose(screen, 'Tool length');
  await probe(screen, 'tool 2');
  expect(await screen.position('machine')).toEqual([20, 0, 0]);
  expect(screen.errors).toEqual([]);

  await screen.page.goto('about:blank');
  await application.stop();
  await screen.page.goto(await application.start());
  await screen.goTo('Probe');
  const length = Number(/[\d.]+/.exec(await screen.group('Length').innerText())?.[0]);
  expect(length).toBeCloseTo(trueToolLength(profile, 2), 2);
  await choose(screen, 'Z plate');
  expect(await screen.page.getByRole('textbox', { name: 'Plate thickness' }).inputValue()).toBe('12.7');
  await choose(screen, 'Height map');
  expect(await shownRange()).toEqual(range);
  await screen.page.getByRole('button', { name: 'Ignore', pressed: true }).waitFor();
  await screen.confirm('Clear the map');
  await screen.region('How it works').waitFor();
  expect(screen.errors).toEqual([]);
});
