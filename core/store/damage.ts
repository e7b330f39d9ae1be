// A damaged database is moved to a folder of its own. A note says so until the operator has chosen how to go on.
//
// Invariant: the note is on the disk before anything is moved, so no start takes the loss for a first start.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listBackups } from './backups.ts';
import { DATABASE_FILE, stampOf } from './data-folder.ts';
import { flushFolderSync, putInPlace } from './flush.ts';
import { damageOf } from './soundness.ts';

const NOTE_FILE = 'damage.txt';
/** The database goes first: left without its log, it would pass for sound. */
const ENDINGS = ['', '-shm', '-wal'];

export interface Damage {
  /** A clause, such as "the file is empty". */
  readonly cause: string;
  /** The folder, within the data folder, that has what was left of it. */
  readonly keptIn?: string;
}

/** Returns the damage, found now or at an earlier start, that the operator has still to answer. */
export function setAsideIfDamaged(dataFolder: string): Damage | undefined {
  const file = join(dataFolder, DATABASE_FILE);
  const noted = readNote(dataFolder);
  const cause = damageOf(file);
  if (cause === undefined) {
    const isLost = !noted && !existsSync(file) && listBackups(dataFolder).length > 0;
    return isLost ? writeNote(dataFolder, { cause: 'the file is missing' }) : noted;
  }
  const parts = ENDINGS.map((ending) => DATABASE_FILE + ending).filter((name) => existsSync(join(dataFolder, name)));
  const hasRoom = (folder: string): boolean => parts.every((name) => !existsSync(join(dataFolder, folder, name)));
  // A start that was killed in the middle of this has left the rest to do.
  const isBegun = noted?.keptIn !== undefined && hasRoom(noted.keptIn);
  const keptIn = (isBegun && noted.keptIn) || unusedFolderIn(dataFolder);
  const damage = isBegun ? noted : writeNote(dataFolder, { cause, keptIn });
  mkdirSync(join(dataFolder, keptIn), { recursive: true });
  for (const name of parts) renameSync(join(dataFolder, name), join(dataFolder, keptIn, name));
  for (const folder of [join(dataFolder, keptIn), dataFolder]) flushFolderSync(folder);
  return damage;
}

export function forgetDamage(dataFolder: string): void {
  rmSync(join(dataFolder, NOTE_FILE), { force: true });
  flushFolderSync(dataFolder);
}

function unusedFolderIn(dataFolder: string): string {
  const name = `damaged-${stampOf(new Date())}`;
  let unused = name;
  for (let number = 2; existsSync(join(dataFolder, unused)); number++) unused = `${name}-${number}`;
  return unused;
}

function readNote(dataFolder: string): Damage | undefined {
  const file = join(dataFolder, NOTE_FILE);
  if (!existsSync(file)) return undefined;
  const [, cause = 'it could not be read', keptIn] =
    /^(.+)\n(?:(damaged-[\w-]+)\n)?$/.exec(readFileSync(file, 'utf8')) ?? [];
  return { cause, keptIn };
}

function writeNote(dataFolder: string, damage: Damage): Damage {
  const file = join(dataFolder, NOTE_FILE);
  writeFileSync(`${file}.new`, `${damage.cause}\n${damage.keptIn === undefined ? '' : `${damage.keptIn}\n`}`);
  putInPlace(`${file}.new`, file);
  return damage;
}
