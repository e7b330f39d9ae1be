import type { Database } from 'better-sqlite3';
import type { JobResult } from '../control/status.ts';
import { ZERO_OFFSETS, type StartState } from '../gcode/start.ts';
import type { Checkpoint } from '../jobs/checkpoint.ts';
import { RUNS_PER_PAGE, type RunFilter, type RunRecord } from '../service/protocol/queries.ts';
import { sha256Of } from './sha256.ts';

export interface NewRun {
  readonly programId: number;
  readonly profileName: string;
  readonly start: StartState;
  readonly startedAt: Date;
}

export class Runs {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Returns the run's id. */
  begin({ programId, profileName, start, startedAt }: NewRun): number {
    const profile = this.#database
      .prepare<[string], { id: number; json: string }>('SELECT id, json FROM profiles WHERE name = ?')
      .get(profileName);
    if (!profile) throw new Error(`the profile ${profileName} is not in the store`);
    const startLine = start.restart?.line ?? null;
    const { lastInsertRowid } = this.#database
      .prepare(
        `INSERT INTO runs (program_id, profile_id, profile_sha256, started_at, start_line, start_json)
         VALUES (?, ?, ?, ?, ?, ?)`,
      )
      .run(programId, profile.id, sha256Of(profile.json), startedAt.toISOString(), startLine, JSON.stringify(start));
    return Number(lastInsertRowid);
  }

  setPlannedSeconds(id: number, seconds: number): void {
    this.#database.prepare('UPDATE runs SET planned_seconds = ? WHERE id = ?').run(seconds, id);
  }

  setCheckpoint(id: number, checkpoint: Checkpoint): void {
    this.#database
      .prepare('UPDATE runs SET last_line = ?, actual_seconds = ?, checkpoint_json = ? WHERE id = ?')
      .run(checkpoint.line, checkpoint.elapsed, JSON.stringify(checkpoint), id);
  }

  checkpointOf(id: number): Checkpoint | undefined {
    const sql = 'SELECT checkpoint_json FROM runs WHERE id = ?';
    const json = this.#database.prepare<[number], string | null>(sql).pluck().get(id);
    return json ? (JSON.parse(json) as Checkpoint) : undefined;
  }

  isOpen(id: number, startedAt: string): boolean {
    const sql = "SELECT 1 FROM runs WHERE id = ? AND started_at = ? AND outcome = 'running'";
    return this.#database.prepare(sql).get(id, startedAt) !== undefined;
  }

  /** The id of the latest run, if that was interrupted and the operator has not dismissed it. */
  unansweredInterruption(): number | undefined {
    const sql =
      "SELECT id FROM runs WHERE id = (SELECT max(id) FROM runs) AND outcome = 'interrupted' AND NOT is_dismissed";
    return this.#database.prepare<[], number>(sql).pluck().get();
  }

  dismiss(id: number): void {
    this.#database.prepare('UPDATE runs SET is_dismissed = 1 WHERE id = ?').run(id);
  }

  end(id: number, { outcome, reason, elapsed, line, fallbacks }: JobResult): void {
    this.#database
      .prepare('UPDATE runs SET outcome = ?, reason = ?, actual_seconds = ?, last_line = ?, fallbacks = ? WHERE id = ?')
      .run(outcome, reason ?? null, elapsed, line, fallbacks, id);
  }

  /** Closes the runs that a service left open when it died. */
  markInterrupted(): void {
    this.#database
      .prepare("UPDATE runs SET outcome = 'interrupted', reason = ? WHERE outcome = 'running'")
      .run('Fairpath ended during the job.');
  }

  /** The position, offsets and work system that the run began with. */
  startOf(id: number): StartState | undefined {
    const json = this.#database.prepare<[number], string>('SELECT start_json FROM runs WHERE id = ?').pluck().get(id);
    if (json === undefined) return undefined;
    const start = JSON.parse(json) as StartState;
    // A run may be older than some of the work systems.
    return { ...start, offsets: { ...ZERO_OFFSETS, ...start.offsets } };
  }

  /** Whether the run's profile has another text by now. False where that is not known. */
  isProfileEditedSince(id: number): boolean {
    const row = this.#database
      .prepare<[number], { json: string; sha256: string | null }>(
        'SELECT json, profile_sha256 AS sha256 FROM runs JOIN profiles ON profiles.id = profile_id WHERE runs.id = ?',
      )
      .get(id);
    return row !== undefined && row.sha256 !== null && row.sha256 !== sha256Of(row.json);
  }

  count(): number {
    return this.#database.prepare<[], number>('SELECT count(*) FROM runs').pluck().get() ?? 0;
  }

  /** One page, newest first. */
  list({ programName, before }: RunFilter = {}): RunRecord[] {
    return this.#database
      .prepare<[object], RunRecord>(
        `SELECT runs.id, program_id AS programId, programs.name AS programName,
           coalesce(profiles.name, deleted_profile_name) AS machineName, started_at AS startedAt, outcome, reason,
           planned_seconds AS plannedSeconds, actual_seconds AS actualSeconds, start_line AS startLine,
           last_line AS lastLine, fallbacks
         FROM runs JOIN programs ON programs.id = program_id LEFT JOIN profiles ON profiles.id = profile_id
         WHERE runs.id < @before AND (@programName IS NULL OR programs.name = @programName)
         ORDER BY runs.id DESC LIMIT ${RUNS_PER_PAGE}`,
      )
      .all({ before: before ?? Number.MAX_SAFE_INTEGER, programName: programName ?? null });
  }
}
