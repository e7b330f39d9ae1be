// Every method side by side, each in a worker. Ctrl+C ends those under way, and prints the ones that are done.
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { writeCsv } from '../jobs/csv.ts';
import type { MethodName } from '../methods/choice.ts';
import type { Comparison } from '../methods/compare/compare.ts';
import { tableOf } from '../methods/compare/table.ts';
import { stretchOf, type LineRange } from '../methods/compare/variants.ts';
import type { CompareMessage, CompareTask } from '../service/analysis/compare-worker.ts';
import { startWorker } from '../service/locations.ts';
import { comparisonText } from './comparison-text.ts';
import { causeOf, Refusal } from './errors.ts';
import type { OfflineJob } from './inputs.ts';
import { warnOfOpenProbe } from './open-probe.ts';
import { roundedJson } from './report.ts';

/** Each holds a copy of the program. */
const MAX_WORKERS = 4;
const EXIT_INTERRUPTED = 130;
const CLEAR_LINE = '\r\x1b[K';

export interface CompareOptions {
  readonly methods: readonly MethodName[];
  readonly lines?: LineRange;
  readonly csv?: string;
  readonly json?: true;
}

async function compareInWorkers(task: CompareTask, methods: readonly MethodName[]): Promise<Comparison[]> {
  const waiting = [...methods];
  const done = new Map<MethodName, Comparison>();
  const shares = new Map<MethodName, number>();
  const showProgress = (): void => {
    const underWay = [...shares].map(([method, share]) => `${method} ${Math.round(100 * share)} %`).join(', ');
    if (process.stderr.isTTY) process.stderr.write(`${CLEAR_LINE}${done.size} of ${methods.length} done; ${underWay}`);
  };
  const count = Math.min(MAX_WORKERS, availableParallelism(), methods.length);
  const workers = Array.from({ length: count }, () => startWorker('analysis/compare-worker', task));
  const { promise, resolve, reject } = Promise.withResolvers<unknown>();
  for (const worker of workers) {
    let method: MethodName | undefined;
    const takeNext = (): void => {
      method = waiting.shift();
      if (method) {
        shares.set(method, 0);
        worker.postMessage(method);
      } else if (done.size === methods.length) resolve(undefined);
    };
    worker.on('error', (error) => reject(new Refusal(`${method} failed: ${causeOf(error)}`)));
    worker.on('message', (message: CompareMessage) => {
      if (typeof message === 'number') {
        if (method) shares.set(method, message);
      } else {
        done.set(message.method, message);
        shares.delete(message.method);
        if (!process.stderr.isTTY) process.stderr.write(`${message.method}: done, ${done.size} of ${methods.length}\n`);
        takeNext();
      }
      showProgress();
    });
    takeNext();
  }
  process.once('SIGINT', resolve);
  try {
    await promise;
  } finally {
    process.off('SIGINT', resolve);
    await Promise.all(workers.map((worker) => worker.terminate()));
    if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
  if (done.size < methods.length) process.exitCode = EXIT_INTERRUPTED;
  return methods.map((method) => done.get(method) ?? { method, reason: 'it was cancelled', line: undefined });
}

/** A drawing's program has lines of its own, which nobody has seen. */
function withLinesOfFile(row: Comparison, { lineInFile }: OfflineJob): Comparison {
  if ('reason' in row) return { ...row, line: row.line && lineInFile(row.line) };
  const { refusal, pathErrorLine } = row;
  return {
    ...row,
    pathErrorLine: pathErrorLine && lineInFile(pathErrorLine),
    refusal: refusal && { ...refusal, line: refusal.line && lineInFile(refusal.line) },
  };
}

export async function compare(job: OfflineJob, { methods, lines, csv, json }: CompareOptions): Promise<void> {
  const { file, text, start, profile, program } = job;
  if (lines && !stretchOf(program, lines)) {
    throw new Refusal(`${file}:${lines.first}: there is no move from here to line ${lines.last}; choose other lines`);
  }
  warnOfOpenProbe(job);
  const rows = (await compareInWorkers({ text, start, profile, lines }, methods)).map((row) =>
    withLinesOfFile(row, job),
  );
  process.stdout.write(`${json ? roundedJson(rows, 9) : comparisonText(rows)}\n`);
  try {
    if (csv !== undefined) writeFileSync(csv, writeCsv(tableOf(rows, profile), '.'));
  } catch (error) {
    throw new Refusal(`${csv}: the table cannot be written, as ${causeOf(error)}`);
  }
}
