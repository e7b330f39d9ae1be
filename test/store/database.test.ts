import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { readProfile } from '../../core/machine/read-profile.ts';
import { DATABASE_FILE, defaultDataFolder } from '../../core/store/data-folder.ts';
import { openDatabase } from '../../core/store/database.ts';
import { MIGRATIONS } from '../../core/store/migrations.ts';
import { openStore } from '../../core/store/store.ts';
import { temporaryFolder } from './temporary-folder.ts';

const MILL = { name: 'simulated-mill' };
const newFile = (): string => join(temporaryFolder(), DATABASE_FILE);

test('a new database is at the latest version, durable and checks its references', () => {
  const database = openDatabase(newFile());
  const names = ['user_version', 'journal_mode', 'synchronous', 'foreign_keys'];
  expect(names.map((name) => database.pragma(name, { simple: true }))).toEqual([MIGRATIONS.length, 'wal', 2, 1]);
  database.close();
});

test('only the missing migrations run, and one that fails leaves nothing of itself', () => {
  const file = newFile();
  const good = ['CREATE TABLE a (x)', 'INSERT INTO a VALUES (2)'];
  openDatabase(file, good.slice(0, 1)).close();
  expect(() => openDatabase(file, [...good, 'INSERT INTO a VALUES (3); NONSENSE'])).toThrow(/syntax error/);

  const database = openDatabase(file, good);
  expect(database.pragma('user_version', { simple: true })).toBe(2);
  expect(database.prepare('SELECT x FROM a').pluck().all()).toEqual([2]);
  database.close();
});

test('a newer database is refused, and not a byte of it changes', () => {
  const folder = temporaryFolder();
  const file = join(folder, DATABASE_FILE);
  new Sqlite(file).exec(`PRAGMA user_version = ${MIGRATIONS.length + 1}`).close();
  const before = readFileSync(file);
  expect(() => openStore(folder)).toThrow(/from a newer Fairpath/);
  expect(readFileSync(file).equals(before)).toBe(true);
  expect(readdirSync(folder)).toEqual([DATABASE_FILE]);
});

test('a newer database that was not closed keeps its write-ahead log as it is', () => {
  const [source, file] = [newFile(), newFile()];
  const newer = openDatabase(source, [...MIGRATIONS, 'CREATE TABLE later (x)']);
  for (const suffix of ['', '-wal']) copyFileSync(source + suffix, file + suffix);
  expect(() => openDatabase(file)).toThrow(/from a newer Fairpath/);
  for (const suffix of ['', '-wal']) {
    expect(readFileSync(file + suffix).equals(readFileSync(source + suffix))).toBe(true);
  }
  newer.close();
});

test('a file that is no database is named, and kept', () => {
  const file = newFile();
  writeFileSync(file, 'notes '.repeat(200));
  expect(() => openDatabase(file)).toThrow(`Cannot open ${file}. file is not a database`);
  expect(readFileSync(file, 'utf8')).toBe('notes '.repeat(200));
});

function folderFromDump(version: number): string {
  const folder = temporaryFolder();
  const dump = readFileSync(new URL(`fixtures/version-${version}.sql`, import.meta.url), 'utf8');
  new Sqlite(join(folder, DATABASE_FILE)).exec(dump).close();
  return folder;
}

test("a version 1 store's offsets and runs gain an A of zero, and then keep another", () => {
  const folder = folderFromDump(1);
  const store = openStore(folder);
  const work = store.profiles.workState(MILL);
  const starts = [1, 2].map((run) => store.runs.startOf(run));
  for (const { offsets } of [work, ...starts.filter((start) => start !== undefined)]) {
    expect(Object.values(offsets).map((offset) => offset.slice(3))).toEqual(Object.keys(offsets).map(() => [0]));
  }
  expect(starts.map((start) => start?.position)).toEqual(Array(2).fill([0, 0, 60, 0]));
  store.profiles.saveWorkState(MILL, { ...work, offsets: { ...work.offsets, G55: [1, 2, 3, -450.5] } });
  store.close();

  const again = openStore(folder);
  expect(again.profiles.workState(MILL).offsets).toEqual({ ...work.offsets, G55: [1, 2, 3, -450.5] });
  again.close();
});

test('a version 2 store keeps its A', () => {
  const { profiles, close } = openStore(folderFromDump(2));
  expect(profiles.workState(MILL).offsets.G57).toEqual([0, 0, 0, 90]);
  close();
});

test('a version 2 store has no rotation, tool or dialect, and a version 3 store keeps them', () => {
  const [older, newer] = [openStore(folderFromDump(2)), openStore(folderFromDump(3))];
  const { rotations, tool, changedTools } = older.profiles.workState(MILL);
  expect([rotations, tool, changedTools, older.programs.dialectOf(1)]).toEqual([{}, 0, [], undefined]);
  expect(newer.profiles.workState(MILL)).toMatchObject({
    rotations: { G56: 30 },
    tool: 4,
    changedTools: [{ number: 4, offset: [0, 0, -42.5], diameter: 6, comment: 'Ø6 flat' }],
  });
  expect(newer.programs.dialectOf(1)).toBe('fanuc');
  for (const store of [older, newer]) store.close();
});

test('a version 4 store keeps what the operator wrote, the height map and the thumbnails', () => {
  const { operator, profiles, programs, runs, close } = openStore(folderFromDump(4));
  expect([operator.preferences(), operator.macros(), operator.mdiHistory()]).toEqual([
    { units: 'inch', probing: { diameter: 6 } },
    [{ id: 1, name: 'Warm up', text: 'M3 S3000\nG4 P60' }],
    ['G0 Z5', 'G0 X0'],
  ]);
  expect(profiles.workState(MILL)).toMatchObject({ heightMap: { heights: [1, 2, 3, 4] }, followsHeightMap: true });
  expect(programs.thumbnailOf(1)).toEqual(Buffer.of(0, 128, 255));
  expect(programs.selectedFile()).toEqual({ path: '/jobs/Fräsen.ngc', sha256: 'ab' });
  expect(runs.list()[0]).toMatchObject({ lastLine: 2, actualSeconds: 4 });
  close();
});

test.each([1, 2, 3, 4])('a version %d store opens whole', (version) => {
  const { profiles, programs, runs, close } = openStore(folderFromDump(version));

  expect(readProfile(profiles.selected() ?? '').name).toBe('simulated-mill');
  expect(readProfile(profiles.find('spare') ?? '').name).toBe('spare');
  const work = { workSystem: 'G56', offsets: { G54: [10, 20, -5, 0], G55: [0, 0, 0, 0], G56: [-1.25, 0.5, 3, 0] } };
  expect(profiles.workState(MILL)).toMatchObject(work);
  expect(programs.selected()).toEqual({ id: 2, name: 'Fräsen.ngc', text: '(Ø6 cutter)\nG0 Z5\n' });
  expect(programs.find(1)?.text).toBe('G21 G90\nG1 X10 F600\nM2\n');
  expect(programs.list()).toMatchObject([
    { id: 2, name: 'Fräsen.ngc', lineCount: 2, openedAt: '2026-01-05T09:00:00.000Z', cycleTime: null },
    { id: 1, name: 'square.ngc', lineCount: 3, openedAt: '2026-01-05T08:00:00.000Z', cycleTime: 1.25 },
  ]);
  expect(runs.list()).toMatchObject([
    { id: 2, programName: 'Fräsen.ngc', outcome: 'interrupted', startedAt: '2026-01-05T09:01:00.000Z' },
    {
      id: 1,
      machineName: 'simulated-mill',
      outcome: 'finished',
      plannedSeconds: 1.25,
      actualSeconds: 1.5,
      lastLine: 3,
    },
  ]);
  expect(runs.startOf(1)).toMatchObject({ ...work, position: [0, 0, 60, 0] });
  close();
});

test.each([
  ['linux', {}, ['/home/u', '.local/share/fairpath']],
  ['linux', { XDG_DATA_HOME: '/data' }, ['/data', 'fairpath']],
  ['linux', { XDG_DATA_HOME: 'relative' }, ['/home/u', '.local/share/fairpath']],
  ['darwin', {}, ['/home/u', 'Library/Application Support/Fairpath']],
  ['win32', { LOCALAPPDATA: '/local' }, ['/local', 'Fairpath']],
] as const)('the default data folder on %s with %o', (platform, env, parts) => {
  expect(defaultDataFolder(platform, env, '/home/u')).toBe(join(...parts));
});
