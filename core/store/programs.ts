import type { Database } from 'better-sqlite3';
import { countLines } from '../gcode/lines.ts';
import type { Dialect } from '../gcode/start.ts';
import type { OpenProgram, ProgramRecord } from '../service/protocol/messages.ts';
import { sha256Of } from './sha256.ts';

/** The file on this computer that a program was read from, and the hash of its bytes at the time. */
export interface SourceFile {
  readonly path: string;
  readonly sha256: string;
}

/** Every program that was opened. A text never changes, so a run always points at what it ran. */
export class Programs {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** The same name and text give the same record, with a new date. A stored copy that was damaged is mended. */
  save(name: string, text: string, openedAt: Date): OpenProgram {
    const sha256 = sha256Of(text);
    const id = this.#database.transaction(() => {
      this.#database
        .prepare(
          'INSERT INTO program_texts VALUES (?, ?) ON CONFLICT DO UPDATE SET text = excluded.text WHERE text <> excluded.text',
        )
        .run(sha256, text);
      return this.#database
        .prepare(
          `INSERT INTO programs (name, sha256, line_count, opened_at) VALUES (?, ?, ?, ?)
           ON CONFLICT (name, sha256) DO UPDATE SET opened_at = excluded.opened_at, is_removed = 0 RETURNING id`,
        )
        .pluck()
        .get(name, sha256, countLines(text), openedAt.toISOString()) as number;
    })();
    return { id, name, text };
  }

  /** Throws for a text that has changed on the disk, which SQLite cannot tell. */
  find(id: number): OpenProgram | undefined {
    const sql = 'SELECT name, text, sha256 FROM programs JOIN program_texts USING (sha256) WHERE id = ?';
    const row = this.#database.prepare<[number], Record<'name' | 'text' | 'sha256', string>>(sql).get(id);
    if (row && sha256Of(row.text) !== row.sha256) {
      throw new Error(`The stored copy of ${row.name} is damaged. Open its file again.`);
    }
    return row && { id, name: row.name, text: row.text };
  }

  /** The program to open at the next start. */
  selected(): OpenProgram | undefined {
    const id = this.#database.prepare<[], number | null>('SELECT program_id FROM selection').pluck().get();
    return typeof id === 'number' ? this.find(id) : undefined;
  }

  selectedFile(): SourceFile | undefined {
    const sql = 'SELECT file_path AS path, file_sha256 AS sha256 FROM selection WHERE file_path IS NOT NULL';
    return this.#database.prepare<[], SourceFile>(sql).get();
  }

  select(id: number | null, file?: SourceFile): void {
    this.#database
      .prepare('UPDATE selection SET program_id = ?, file_path = ?, file_sha256 = ?')
      .run(id, file?.path ?? null, file?.sha256 ?? null);
  }

  /** Takes it off the list. One that has run keeps its text, so that its runs can still be resumed. */
  remove(id: number): void {
    const database = this.#database;
    database.transaction(() => {
      database.prepare('DELETE FROM thumbnails WHERE program_id = ?').run(id);
      database.prepare('UPDATE programs SET is_removed = 1 WHERE id = ?').run(id);
      database.prepare('DELETE FROM programs WHERE id = ? AND id NOT IN (SELECT program_id FROM runs)').run(id);
      database.prepare('DELETE FROM program_texts WHERE sha256 NOT IN (SELECT sha256 FROM programs)').run();
    })();
  }

  thumbnailOf(id: number): Buffer | undefined {
    return this.#database
      .prepare<[number], Buffer>('SELECT pixels FROM thumbnails WHERE program_id = ?')
      .pluck()
      .get(id);
  }

  setThumbnail(id: number, pixels: Uint8Array): void {
    this.#database.prepare('REPLACE INTO thumbnails VALUES (?, ?)').run(id, pixels);
  }

  /** Undefined where the profile's applies. */
  dialectOf(id: number): Dialect | undefined {
    const sql = 'SELECT dialect FROM programs WHERE id = ?';
    return this.#database.prepare<[number], Dialect | null>(sql).pluck().get(id) ?? undefined;
  }

  setDialect(id: number, dialect: Dialect | null): void {
    this.#database.prepare('UPDATE programs SET dialect = ? WHERE id = ?').run(dialect, id);
  }

  setCycleTime(id: number, seconds: number): void {
    this.#database.prepare('UPDATE programs SET cycle_time = ? WHERE id = ?').run(seconds, id);
  }

  /** The most recently opened first. */
  list(): ProgramRecord[] {
    return this.#database
      .prepare<[], ProgramRecord>(
        `SELECT id, name, line_count AS lineCount, opened_at AS openedAt, cycle_time AS cycleTime
         FROM programs WHERE NOT is_removed ORDER BY opened_at DESC, id DESC`,
      )
      .all();
  }
}
