import { beforeEach, describe, expect, test } from 'vitest';
import { GamepadInput } from '../../renderer/jog/gamepad-input.ts';

const [BOTTOM, RIGHT, LEFT, TOP, ENABLE, OTHER_ENABLE, PAD_RIGHT] = [0, 1, 2, 3, 4, 5, 15];
const CENTRED = [0, 0, 0, 0];
const FULL_RIGHT = [1, 0, 0, 0];

let actions: string[];
let input: GamepadInput;
let seconds: number;

beforeEach(() => {
  actions = [];
  seconds = 0;
  const nameOf = ({ axis, sign }: { axis: number; sign: number }): string => `${'XYZA'[axis]}${sign > 0 ? '+' : '-'}`;
  input = new GamepadInput({
    press: (_, direction) => actions.push(`press ${nameOf(direction)}`),
    steer: (_, direction, share) => actions.push(`steer ${nameOf(direction)} ${share}`),
    release: () => actions.push('release'),
    endEveryJog: () => actions.push('end'),
    brake: (type) => actions.push(type),
  });
});

/** What one reading brings about. */
function read(down: number[] | undefined, axes = CENTRED, mayJog = true): string[] {
  const buttons = Array.from({ length: 17 }, (_, button) => ({ pressed: down?.includes(button) === true }));
  input.read(down && { axes, buttons }, mayJog, (seconds += 0.02));
  return actions.splice(0);
}

test('nothing jogs without the enable button', () => {
  read([]);
  expect(read([PAD_RIGHT, TOP, BOTTOM], [1, 1, 1, 1])).toEqual([]);
  expect(input.state).toBe('disabled');
});

test.each([ENABLE, OTHER_ENABLE])('with button %d down, the speed follows the deflection', (enable) => {
  read([enable]);
  expect(read([enable], [0.19, -0.19, 0, 0])).toEqual([]);
  expect(read([enable], [0.21, 0, 0, 0])).toEqual(['steer X+ 0.05']);
  expect(read([enable], [0.6, 0, 0, 0])).toEqual(['steer X+ 0.5']);
  expect(read([enable], [0.605, 0, 0, 0])).toEqual([]);
  expect(read([enable], FULL_RIGHT)).toEqual(['steer X+ 1']);
  expect(read([enable])).toEqual(['release']);
});

test.each([
  [[0, -1, 0, 0], 'Y+'],
  [[0, 0, 0, -1], 'Z+'],
  [[0, 0, 0.4, 1], 'Z-'],
  [[0, 0, -1, 0], 'A-'],
])('the sticks at %j jog %s', (axes, way) => {
  read([ENABLE]);
  expect(read([ENABLE], axes)).toEqual([`steer ${way} 1`]);
});

test('a slanting stick keeps to the axis that it began with, and a reversal stops first', () => {
  read([ENABLE]);
  read([ENABLE], [0.6, 0.3, 0, 0]);
  expect(read([ENABLE], [0.6, 0.8, 0, 0])).toEqual([]);
  expect(read([ENABLE], [-1, 0, 0, 0])).toEqual(['release']);
  expect(read([ENABLE], [-1, 0, 0, 0])).toEqual(['steer X- 1']);
});

test('a step button is one press, however long it is down', () => {
  read([ENABLE]);
  expect(read([ENABLE, PAD_RIGHT])).toEqual(['press X+']);
  expect(read([ENABLE, PAD_RIGHT])).toEqual([]);
  expect(read([ENABLE, TOP])).toEqual(['release', 'press Z+']);
  expect(read([])).toEqual(['end']);
});

test('what is deflected or down when the pad is enabled moves nothing until it has been let go', () => {
  expect([read([ENABLE], FULL_RIGHT), read([ENABLE], [0.5, 0, 0, 0])].flat()).toEqual([]);
  expect([read([ENABLE, PAD_RIGHT]), read([ENABLE, PAD_RIGHT])].flat()).toEqual([]);
  expect(input.state).toBe('notCentred');
  read([ENABLE]);
  expect(read([ENABLE], FULL_RIGHT)).toEqual(['steer X+ 1']);
});

describe('a jog ends, and the stick cannot start it again before it has been centred, when', () => {
  test.each<[string, () => string[]]>([
    ['the enable button is let go', () => read([], FULL_RIGHT)],
    ['the pad is disconnected', () => read(undefined)],
    ['the window is not the active one', () => read([ENABLE], FULL_RIGHT, false)],
    ['the window was frozen', () => ((seconds += 0.15), read([ENABLE], [0.9, 0, 0, 0]))],
    ['Feed hold is pressed on the pad', () => read([ENABLE, LEFT], FULL_RIGHT)],
    ['the screen ends it', () => (input.disarm(), actions.splice(0))],
    ['the machine comes to rest', () => (input.noteRest(), actions.splice(0))],
  ])('%s', (_, interrupt) => {
    read([ENABLE]);
    read([ENABLE], FULL_RIGHT);
    expect(interrupt().at(-1)).toBe('end');
    expect([read([ENABLE], [0.7, 0, 0, 0]), read([ENABLE], FULL_RIGHT)].flat()).toEqual([]);
    read([ENABLE]);
    expect(read([ENABLE], FULL_RIGHT)).toEqual(['steer X+ 1']);
  });
});

test('Feed hold and Stop need neither the enable button nor the jog panel, and act once a press', () => {
  expect(read([LEFT], CENTRED, false)).toEqual(['feedHold']);
  expect(read([LEFT, RIGHT], CENTRED, false)).toEqual(['stop']);
});
