import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FRESH_WORK_STATE, type WorkState } from '../../core/control/work-state.ts';
import { ZERO_OFFSETS, type StartState } from '../../core/gcode/start.ts';
import { RUNS_PER_PAGE } from '../../core/service/protocol/queries.ts';
import { DATABASE_FILE } from '../../core/store/data-folder.ts';
import { MAX_MDI_HISTORY } from '../../core/store/operator.ts';
import { openStore, type Store } from '../../core/store/store.ts';
import { findStoredProfile } from '../../core/store/stored-profile.ts';
import { temporaryFolder } from './temporary-folder.ts';

const START: StartState = {
  position: [1, 2, 3, 0],
  offsets: { ...ZERO_OFFSETS, G55: [0.1 + 0.2, -1e-7, 40, 720.5] },
  workSystem: 'G55',
};
const MILL = { name: 'mill' };
const WORK: WorkState = {
  offsets: START.offsets,
  rotations: { G55: -12.5 },
  workSystem: 'G55',
  tool: 7,
  changedTools: [],
};
const day = (number: number): Date => new Date(Date.UTC(2026, 0, number));

function open(folder = temporaryFolder()): Store {
  const store = openStore(folder);
  onTestFinished(() => store.close());
  return store;
}

test('each profile keeps its text and its own offsets, to the last digit, through a restart and an edit', () => {
  const folder = temporaryFolder();
  const first = open(folder);
  first.profiles.select('mill', '{ "a":  1 }\n');
  first.profiles.saveWorkState(MILL, WORK);
  first.profiles.select('router', '{}');
  first.close();

  const { profiles } = open(folder);
  expect([profiles.selected(), profiles.find('mill')]).toEqual(['{}', '{ "a":  1 }\n']);
  profiles.select('mill', '{ "a": 2 }');
  expect(profiles.selected()).toBe('{ "a": 2 }');
  expect(profiles.workState(MILL)).toEqual(WORK);
  expect(profiles.workState({ name: 'router' })).toEqual(FRESH_WORK_STATE);
});

test('offsets are saved all or not at all', () => {
  const { profiles } = open();
  profiles.select('mill', '{}');
  const broken = { ...WORK, offsets: { ...START.offsets, G59: [NaN, 0, 0, 0] as const } };
  expect(() => profiles.saveWorkState(MILL, broken)).toThrow(/NOT NULL/);
  expect(profiles.workState(MILL)).toEqual(FRESH_WORK_STATE);
});

test('a tool that a program has set is kept until that tool is edited in the profile', () => {
  const { profiles } = open();
  const toolOf = (number: number, length: number) => ({
    number,
    offset: [0, 0, length] as const,
    diameter: 6,
    comment: "'); --",
  });
  const mill = { ...MILL, tools: [toolOf(1, 10), toolOf(2, 20)] };
  const changedTools = [toolOf(1, 11), toolOf(2, 22), toolOf(3, 33)];
  profiles.select('mill', '{}');
  profiles.saveWorkState(mill, { ...WORK, changedTools });
  expect(profiles.workState(mill).changedTools).toEqual(changedTools);
  const edited = { ...MILL, tools: [toolOf(1, 10), toolOf(2, 25), toolOf(3, 35)] };
  expect(profiles.workState(edited).changedTools).toEqual([toolOf(1, 11)]);
});

test('programs are told apart by name and text, and listed by their last opening', () => {
  const { programs } = open();
  const ids = [
    programs.save('a.ngc', 'G0 X1\n', day(1)),
    programs.save('a.ngc', 'G0 X2\r\nM2', day(2)),
    programs.save('b.ngc', 'G0 X1\n', day(3)),
    programs.save('a.ngc', 'G0 X1\n', day(4)),
  ].map(({ id }) => id);
  expect(ids).toEqual([1, 2, 3, 1]);
  expect(programs.list().map(({ id, lineCount }) => [id, lineCount])).toEqual([
    [1, 1],
    [3, 1],
    [2, 2],
  ]);
  expect(programs.find(2)).toEqual({ id: 2, name: 'a.ngc', text: 'G0 X2\r\nM2' });
  expect(programs.find(4)).toBeUndefined();
});

test('a run keeps its start and result, and one left running is interrupted at the next start', () => {
  const folder = temporaryFolder();
  const first = open(folder);
  first.profiles.select('mill', '{}');
  const run = { programId: first.programs.save('a.ngc', 'M2', day(1)).id, profileName: 'mill', start: START };
  const stopped = first.runs.begin({ ...run, startedAt: day(2) });
  first.runs.end(stopped, { outcome: 'stopped', reason: 'Stop', line: 7, elapsed: 2.5, fallbacks: 1 });
  first.runs.setPlannedSeconds(stopped, 9);
  first.runs.begin({ ...run, startedAt: day(3) });
  expect(first.runs.list()[0].outcome).toBe('running');
  first.close();

  const { runs } = open(folder);
  expect(runs.list()).toEqual([
    expect.objectContaining({ id: 2, outcome: 'interrupted', actualSeconds: null }),
    {
      id: 1,
      programId: 1,
      programName: 'a.ngc',
      machineName: 'mill',
      startedAt: '2026-01-02T00:00:00.000Z',
      outcome: 'stopped',
      reason: 'Stop',
      plannedSeconds: 9,
      actualSeconds: 2.5,
      startLine: null,
      lastLine: 7,
      fallbacks: 1,
    },
  ]);
  expect(runs.startOf(2)).toEqual(START);
  expect(runs.unansweredInterruption()).toBe(2);
  runs.dismiss(2);
  expect([runs.unansweredInterruption(), runs.list()[0].outcome]).toEqual([undefined, 'interrupted']);
  expect(() => runs.begin({ ...run, programId: 99, startedAt: day(4) })).toThrow(/FOREIGN KEY/);
});

test('a removed program keeps its text only if it has run, and runs are listed in pages and by name', () => {
  const { profiles, programs, runs } = open();
  profiles.select('mill', '{}');
  const [ran, edited, other, unused] = [
    ['a', 'M2'],
    ['a', 'M30'],
    ['b', 'M2'],
    ['c', 'M0'],
  ].map(([name, text]) => programs.save(name, text, day(1)).id);
  for (const programId of [ran, edited, ...Array<number>(RUNS_PER_PAGE).fill(other)]) {
    runs.begin({
      programId,
      profileName: 'mill',
      start: { ...START, restart: { line: 5, origin: START.position } },
      startedAt: day(2),
    });
  }
  for (const id of [ran, unused]) programs.remove(id);
  expect([programs.list().map(({ id }) => id), programs.find(ran)?.text, programs.find(unused)]).toEqual([
    [other, edited],
    'M2',
    undefined,
  ]);
  expect([runs.count(), runs.list().length]).toEqual([RUNS_PER_PAGE + 2, RUNS_PER_PAGE]);
  const oldest = [{ programId: edited, startLine: 5 }, { programId: ran }];
  expect(runs.list({ before: runs.list().at(-1)?.id })).toMatchObject(oldest);
  expect(runs.list({ programName: 'a' })).toMatchObject(oldest);
  programs.save('a', 'M2', day(3));
  expect(programs.list()[0].id).toBe(ran);

  expect(runs.isProfileEditedSince(1)).toBe(false);
  profiles.save('mill', '{ "a": 1 }', 'mill');
  expect(runs.isProfileEditedSince(1)).toBe(true);
});

test('a height map is kept with its profile until it is cleared, and goes with a deleted one', () => {
  const { profiles } = open();
  const heightMap = { from: [0, 0], to: [9, 9], columns: 2, rows: 2, heights: [0.1 + 0.2, 2, 3, 4], level: 2 } as const;
  profiles.save('mill', '{}');
  for (const state of [
    { ...WORK, heightMap, followsHeightMap: false },
    WORK,
    { ...WORK, heightMap, followsHeightMap: true },
  ]) {
    profiles.saveWorkState(MILL, state);
    expect(profiles.workState(MILL)).toEqual(state);
  }
  profiles.delete('mill');
  profiles.save('mill', '{}');
  expect(profiles.workState(MILL)).toEqual(FRESH_WORK_STATE);
});

test('the MDI history is newest first, without repeats, and bounded', () => {
  const { operator } = open();
  for (let x = 0; x <= MAX_MDI_HISTORY; x++) operator.addMdiLine(`G0 X${x}`);
  for (const text of [' G0 X5 ', '  ', 'G0 X100']) operator.addMdiLine(text);
  const history = operator.mdiHistory();
  expect([history.length, ...history.slice(0, 3), history.at(-1)]).toEqual([
    MAX_MDI_HISTORY,
    'G0 X100',
    'G0 X5',
    'G0 X99',
    'G0 X1',
  ]);
});

test('looking for a stored profile creates and changes nothing', () => {
  const folder = temporaryFolder();
  expect(findStoredProfile(join(folder, 'absent'), 'mill')).toBeUndefined();
  expect(existsSync(join(folder, 'absent'))).toBe(false);

  const store = open(folder);
  store.profiles.select('mill', '{"name":"mill"}');
  expect(findStoredProfile(folder, 'mill')).toBe('{"name":"mill"}');
  store.close();

  const before = readFileSync(join(folder, DATABASE_FILE));
  expect(findStoredProfile(folder, 'mill')).toBe('{"name":"mill"}');
  expect(findStoredProfile(folder, 'lathe')).toBeUndefined();
  expect(readdirSync(folder)).toEqual([DATABASE_FILE]);
  expect(readFileSync(join(folder, DATABASE_FILE)).equals(before)).toBe(true);
});
