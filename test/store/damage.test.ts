import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { KEPT_BACKUPS, listBackups, makeBackup, newestSoundBackup } from '../../core/store/backups.ts';
import { forgetDamage } from '../../core/store/damage.ts';
import { DATABASE_FILE } from '../../core/store/data-folder.ts';
import { MIGRATIONS } from '../../core/store/migrations.ts';
import { openStore, type Store } from '../../core/store/store.ts';
import { temporaryFolder } from './temporary-folder.ts';

const PAGE = 4096;
const FRAME = 24 + PAGE;
const day = (number: number): Date => new Date(Date.UTC(2026, 0, number));

function open(folder: string): Store {
  const store = openStore(folder);
  onTestFinished(() => store.close());
  return store;
}

const macrosIn = (store: Store): string[] => store.operator.macros().map(({ name }) => name);

/** The files as a kill leaves them: macro a is in the database and a backup, and b to e are in the log. */
function killedFolder(): string {
  const [source, folder] = [temporaryFolder(), temporaryFolder()];
  const first = openStore(source);
  first.operator.saveMacro({ name: 'a', text: '' });
  first.close();
  makeBackup(source, day(5));
  const store = openStore(source);
  for (const name of 'bcde') store.operator.saveMacro({ name, text: '' });
  cpSync(source, folder, { recursive: true });
  store.close();
  return folder;
}

function overwrite(file: string, offset: number, length: number): void {
  writeFileSync(file, readFileSync(file).fill(0xa5, offset, offset + length));
}

function databaseFilesIn(folder: string, except = ''): Record<string, string> {
  const names = readdirSync(folder).filter((name) => name.startsWith(DATABASE_FILE) && name !== except);
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'base64')]));
}

/** As after a power cut, which may leave the index out of date. */
const withoutIndex = (spoil: (file: string) => void) => (file: string) => (rmSync(`${file}-shm`), spoil(file));
const closed = (spoil: (file: string) => void) => (file: string) => {
  new Sqlite(file).exec('SELECT 1 FROM macros').close();
  spoil(file);
};

test.each<[string, (file: string) => void, RegExp]>([
  ['a garbage header', (file) => overwrite(file, 0, 100), /does not begin as a database/],
  ['a garbage page size', closed((file) => overwrite(file, 16, 2)), /corrupt/],
  ['a garbage schema format', closed((file) => overwrite(file, 44, 4)), /corrupt/],
  ['a garbage version', closed((file) => overwrite(file, 60, 4)), /do not match its version/],
  ['no length', closed((file) => truncateSync(file, 0)), /is empty/],
  ['no length beside its log', (file) => truncateSync(file, 0), /is empty/],
  ['half its length', closed((file) => truncateSync(file, statSync(file).size / 2)), /cut short/],
  ['a corrupt page', closed((file) => overwrite(file, 3 * PAGE, PAGE)), /corrupt/],
  ['a corrupt page beside its log', (file) => overwrite(file, 3 * PAGE, PAGE), /corrupt/],
  ["a garbage log's header", withoutIndex((file) => overwrite(`${file}-wal`, 0, 32)), /latest changes/],
  ['a bad frame early in its log', withoutIndex((file) => overwrite(`${file}-wal`, 500, 8)), /latest changes/],
  ['a bad last frame', (file) => overwrite(`${file}-wal`, statSync(`${file}-wal`).size - 8, 8), /latest changes/],
  ['a log cut short', (file) => truncateSync(`${file}-wal`, 32 + 3 * FRAME), /latest changes/],
  ['a log of no length', (file) => truncateSync(`${file}-wal`, 0), /latest changes/],
  ['only its log', (file) => rmSync(file), /only its write-ahead log/],
])('a database with %s is set aside to the byte, and its backup restores', async (_, spoil, cause) => {
  const folder = killedFolder();
  spoil(join(folder, DATABASE_FILE));
  // The index holds no data, and whoever reads the log builds it anew.
  const before = databaseFilesIn(folder, `${DATABASE_FILE}-shm`);

  const store = open(folder);
  expect([store.damage?.cause, macrosIn(store)]).toEqual([expect.stringMatching(cause), []]);
  const backup = newestSoundBackup(folder);
  expect(backup?.madeAt).toBe('2026-01-05T00:00:00Z');
  if (backup) await store.restore(backup);
  expect(macrosIn(store)).toEqual(['a']);
  expect(databaseFilesIn(join(folder, store.damage?.keptIn ?? ''), `${DATABASE_FILE}-shm`)).toEqual(before);
});

test('a last commit that a power cut has torn is no damage, and costs only itself', () => {
  const folder = killedFolder();
  const log = join(folder, `${DATABASE_FILE}-wal`);
  withoutIndex(() => overwrite(log, statSync(log).size - FRAME - 8, 8))(join(folder, DATABASE_FILE));
  const store = open(folder);
  expect([store.damage, macrosIn(store)]).toEqual([undefined, ['a', 'b', 'c', 'd']]);
});

test('damage is remembered until it is answered, and a second one is kept beside the first', () => {
  const folder = killedFolder();
  const file = join(folder, DATABASE_FILE);
  const damageAtStart = () => {
    const store = openStore(folder);
    store.close();
    return store.damage;
  };
  writeFileSync(file, 'first');
  const first = damageAtStart();
  expect(damageAtStart()).toEqual(first);
  writeFileSync(file, 'second');
  const kept = [first, damageAtStart()].map((damage) => join(folder, damage?.keptIn ?? '', DATABASE_FILE));
  expect(kept.map((copy) => readFileSync(copy, 'utf8'))).toEqual(['first', 'second']);
  forgetDamage(folder);
  expect(damageAtStart()).toBeUndefined();
  rmSync(file);
  expect(damageAtStart()).toEqual({ cause: 'the file is missing' });
});

test('a start that was killed while it set a database aside is finished by the next', () => {
  const folder = killedFolder();
  writeFileSync(join(folder, 'damage.txt'), 'the file is empty\ndamaged-then\n');
  mkdirSync(join(folder, 'damaged-then'));
  renameSync(join(folder, DATABASE_FILE), join(folder, 'damaged-then', DATABASE_FILE));
  expect(open(folder).damage).toEqual({ cause: 'the file is empty', keptIn: 'damaged-then' });
  expect(readdirSync(join(folder, 'damaged-then'))).toHaveLength(3);
});

test.each(['in its log', 'in its file'])('a store with a newer version %s is refused, and no file changes', (where) => {
  const [source, folder] = [killedFolder(), temporaryFolder()];
  const newer = new Sqlite(join(source, DATABASE_FILE)).exec(`PRAGMA user_version = ${MIGRATIONS.length + 1}`);
  if (where === 'in its file') newer.close();
  cpSync(source, folder, { recursive: true });
  newer.close();
  const before = [readdirSync(folder, { recursive: true }), databaseFilesIn(folder)];
  expect(() => openStore(folder)).toThrow(/from a newer Fairpath.*left untouched/);
  expect([readdirSync(folder, { recursive: true }), databaseFilesIn(folder)]).toEqual(before);
});

test('the latest backups are kept whatever the clock says, and a damaged one is passed over', () => {
  const folder = killedFolder();
  for (const date of [6, 7, 8, 9, 2, 3]) makeBackup(folder, day(date));
  const backups = listBackups(folder);
  expect(backups.map(({ madeAt }) => new Date(madeAt).getUTCDate())).toEqual([3, 2, 9, 8, 7].slice(0, KEPT_BACKUPS));
  overwrite(backups[0].file, 3 * PAGE, PAGE);
  expect(newestSoundBackup(folder)).toEqual(backups[1]);
});

test('a store that is damaged while in use makes no backup, and pushes none out', () => {
  const folder = killedFolder();
  overwrite(join(folder, DATABASE_FILE), 3 * PAGE, PAGE);
  expect(() => makeBackup(folder)).toThrow(/malformed/);
  expect(readdirSync(join(folder, 'backups'))).toEqual(['1-2026-01-05T00-00-00Z.sqlite']);
});

test('an older store is backed up before it is migrated', () => {
  const folder = temporaryFolder();
  const dump = readFileSync(new URL('fixtures/version-4.sql', import.meta.url), 'utf8');
  new Sqlite(join(folder, DATABASE_FILE)).exec(dump).close();
  open(folder);
  expect(readFileSync(listBackups(folder)[0].file).readInt32BE(60)).toBe(4);
  expect(existsSync(join(folder, 'damage.txt'))).toBe(false);
});

test('a program whose text has changed on the disk is refused, until its file is opened again', () => {
  const folder = temporaryFolder();
  const first = openStore(folder);
  const { id } = first.programs.save('a.ngc', 'G1 Z-1.5', day(1));
  first.close();
  const file = join(folder, DATABASE_FILE);
  writeFileSync(file, readFileSync(file, 'latin1').replace('Z-1.5', 'Z-9.5'), 'latin1');
  const { programs } = open(folder);
  expect(() => programs.find(id)).toThrow('The stored copy of a.ngc is damaged.');
  programs.save('a.ngc', 'G1 Z-1.5', day(2));
  expect(programs.find(id)?.text).toBe('G1 Z-1.5');
});
