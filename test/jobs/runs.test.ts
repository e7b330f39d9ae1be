import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { FRESH_WORK_STATE, startStateOf } from '../../core/control/work-state.ts';
import { writeHistory } from '../../core/jobs/history-csv.ts';
import { differencesFrom, restartOf, resumeLineOf, type Present } from '../../core/jobs/resume.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import type { RunRecord } from '../../core/service/protocol/queries.ts';
import { quickMill } from '../service/quick-mill.ts';

const RUN: RunRecord = {
  id: 4,
  programId: 2,
  programName: 'Fräsen.ngc',
  machineName: 'quick-mill',
  startedAt: '2026-01-05T08:00:00.000Z',
  outcome: 'stopped',
  reason: 'Stopped, "at once"',
  plannedSeconds: 12.34,
  actualSeconds: null,
  startLine: null,
  lastLine: 7,
  fallbacks: 0,
};
const localTime = (): string => '2026-01-05 09:00:00';

test('the history is a sheet with a mark for UTF-8, and numbers as the locale writes them', () => {
  expect(writeHistory([RUN], { decimalMark: '.', localTime })).toBe(
    '\uFEFFRun,Started,Started (UTC),Program,Program id,Machine,Outcome,Reason,Start line,Last line,Planned (s),Actual (s),Fallbacks\r\n' +
      '4,2026-01-05 09:00:00,2026-01-05T08:00:00.000Z,Fräsen.ngc,2,quick-mill,stopped,"Stopped, ""at once""",,7,12.3,,0\r\n',
  );
  expect(writeHistory([RUN], { decimalMark: ',', localTime })).toMatch(/;;7;12,3;;0\r\n$/);
});

test.each(['=1+1', '+A1', '-2+3', '@SUM(A1)', '\t=1', '=A1\nsecond line'])('%j stays text in every column', (text) => {
  const csv = writeHistory([{ ...RUN, programName: text, machineName: text, reason: text }], {
    decimalMark: '.',
    localTime,
  });
  const [row] = Papa.parse(csv, { header: true, delimiter: ',' }).data;
  expect(row).toMatchObject({ Program: `'${text}`, Machine: `'${text}`, Reason: `'${text}` });
});

test('only a run that ended early at a known line can be resumed', () => {
  const changes: Partial<RunRecord>[] = [
    {},
    { outcome: 'interrupted', lastLine: null, startLine: 5 },
    { outcome: 'interrupted', lastLine: null },
    { outcome: 'failed', lastLine: 0 },
    { outcome: 'finished' },
    { outcome: 'running' },
  ];
  expect(changes.map((change) => resumeLineOf({ ...RUN, ...change }))).toEqual([7, 5, ...Array(4).fill(undefined)]);
});

const profile = readProfile(quickMill());
const tool = { number: 3, offset: [0, 0, 20], diameter: 6, comment: '' } as const;
const state: Present['state'] = { ...FRESH_WORK_STATE, changedTools: [tool], dialect: undefined, blockDelete: false };
const start = startStateOf(state, [1, 2, 3, 0], profile);

test('a second resume counts from where the first run began', () => {
  const first = restartOf(7, start);
  expect(restartOf(9, { ...start, position: [5, 5, 5, 0], restart: first })).toEqual({ line: 9, origin: [1, 2, 3, 0] });
});

test('whatever would shift the rest of the job is named', () => {
  const differences = (changes: Partial<Present['state']>, run = RUN, isProfileEdited = false): string[] =>
    differencesFrom(
      run,
      { start, isProfileEdited },
      { profile, state: { ...state, ...changes }, formatLength: (mm) => `${mm} mm` },
    );
  expect(
    differences({
      tool: 9,
      changedTools: [
        { ...tool, comment: 'worn' },
        { ...tool, number: 4 },
      ],
    }),
  ).toEqual([]);
  expect(differences({}, { ...RUN, machineName: 'router' })).toEqual([
    expect.stringMatching(/on router, and this is quick-mill/),
  ]);
  const heightMap = { from: [0, 0], to: [1, 1], columns: 2, rows: 2, heights: [0, 0, 0, 0], level: 0 } as const;
  const changes = {
    workSystem: 'G55',
    rotations: { G54: 2 },
    changedTools: [],
    heightMap,
    followsHeightMap: true,
  } as const;
  expect(differences({ ...changes, offsets: { ...state.offsets, G54: [0.5, 0, -1, 0] } }, RUN, true)).toEqual([
    "The machine's profile has been edited.",
    'That run began in G54, and G55 is active.',
    'G54 has moved: X +0.5 mm, Z -1 mm, rotation +2°.',
    'The tool table has other figures for T3.',
    'That run followed no height map, and one is in force.',
  ]);
});
