import type { RunRecord } from '../service/protocol/queries.ts';
import { writeCsv, type Cell, type DecimalMark } from './csv.ts';

export interface Locale {
  readonly decimalMark: DecimalMark;
  /** As YYYY-MM-DD HH:MM:SS, which every spreadsheet takes for a date. */
  localTime(isoDate: string): string;
}

const seconds = (value: number | null): Cell => (value === null ? null : Number(value.toFixed(1)));

const COLUMNS: Readonly<Record<string, (run: RunRecord, locale: Locale) => Cell>> = {
  Run: (run) => run.id,
  Started: (run, locale) => locale.localTime(run.startedAt),
  'Started (UTC)': (run) => run.startedAt,
  Program: (run) => run.programName,
  'Program id': (run) => run.programId,
  Machine: (run) => run.machineName,
  Outcome: (run) => run.outcome,
  Reason: (run) => run.reason,
  'Start line': (run) => run.startLine,
  'Last line': (run) => run.lastLine,
  'Planned (s)': (run) => seconds(run.plannedSeconds),
  'Actual (s)': (run) => seconds(run.actualSeconds),
  Fallbacks: (run) => run.fallbacks,
};

export function writeHistory(runs: readonly RunRecord[], locale: Locale): string {
  const rows = runs.map((run) => Object.values(COLUMNS).map((cellOf) => cellOf(run, locale)));
  return writeCsv([Object.keys(COLUMNS), ...rows], locale.decimalMark);
}
