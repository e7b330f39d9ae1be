// Reads a write-ahead log by SQLite's documented format, without opening its database. SQLite itself takes the first bad
// frame for the end of the log, and so would drop every later change without a word.
import { existsSync, readFileSync } from 'node:fs';

const HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
/** The lowest bit says that the checksums read their words as big-endian. */
const MAGIC = 0x377f0682;
/** Within a database's first page. */
export const USER_VERSION_OFFSET = 60;

export interface LogSurvey {
  /** Changes that had been committed cannot be read. */
  readonly isDamaged: boolean;
  /** The database's, if a committed change in the log has its first page. */
  readonly userVersion?: number;
}

type Checksum = readonly [number, number];

export function surveyLog(databaseFile: string): LogSurvey {
  if (!existsSync(`${databaseFile}-wal`)) return { isDamaged: false };
  const bytes = readFileSync(`${databaseFile}-wal`);
  // No change is committed before the header is on the disk, and a frame after it.
  if (bytes.length <= HEADER_BYTES) return { isDamaged: framesIndexed(databaseFile) > 0 };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = view.getUint32(0) === MAGIC;
  const summed = ([first, second]: Checksum, from: number, to: number): Checksum => {
    for (let at = from; at < to; at += 8) {
      first = (first + view.getUint32(at, isLittleEndian) + second) >>> 0;
      second = (second + view.getUint32(at + 4, isLittleEndian) + first) >>> 0;
    }
    return [first, second];
  };
  const isStoredAt = (at: number, sum: Checksum): boolean =>
    view.getUint32(at) === sum[0] && view.getUint32(at + 4) === sum[1];

  let sum = summed([0, 0], 0, 24);
  if ((view.getUint32(0) & ~1) !== MAGIC || !isStoredAt(24, sum)) return { isDamaged: true };
  const frameBytes = FRAME_HEADER_BYTES + view.getUint32(8);
  const salt = bytes.subarray(16, 24);
  let [isWhole, committedFrames, lostCommits] = [true, 0, 0];
  let userVersion: number | undefined;
  let pendingVersion: number | undefined;
  for (let at = HEADER_BYTES, frame = 1; at + frameBytes <= bytes.length; at += frameBytes, frame++) {
    const page = at + FRAME_HEADER_BYTES;
    // One with another salt is left over from before the log was last begun again.
    const isCurrent = salt.equals(bytes.subarray(at + 8, at + 16));
    const isCommit = isCurrent && view.getUint32(at + 4) !== 0;
    if (isWhole) sum = summed(summed(sum, at, at + 8), page, at + frameBytes);
    isWhole &&= isCurrent && isStoredAt(at + 16, sum);
    if (isWhole && view.getUint32(at) === 1) pendingVersion = view.getInt32(page + USER_VERSION_OFFSET);
    if (isWhole && isCommit) [committedFrames, userVersion] = [frame, pendingVersion];
    else if (isCommit) lostCommits++;
  }
  // A power cut can tear one commit, the last, which nobody was told of.
  return { isDamaged: lostCommits > 1 || framesIndexed(databaseFile, salt) > committedFrames, userVersion };
}

/** By the log's index, which learns of a commit only once that is on the disk. A power cut may leave it behind. */
function framesIndexed(databaseFile: string, salt?: Buffer): number {
  if (!existsSync(`${databaseFile}-shm`)) return 0;
  const index = readFileSync(`${databaseFile}-shm`);
  const isCurrent = index.length >= 48 && (!salt || salt.equals(index.subarray(32, 40)));
  // It is in this computer's byte order.
  return isCurrent ? new Uint32Array(Uint8Array.from(index.subarray(16, 20)).buffer)[0] : 0;
}
