import { statSync } from 'node:fs';
import { prepareProgram } from '../control/preflight.ts';
import { drawingFormatOf } from '../drawing/format.ts';
import { isRefused, type Program } from '../gcode/program.ts';
import type { StartState } from '../gcode/start.ts';
import type { Profile } from '../machine/profile.ts';
import type { LineRange } from '../methods/compare/variants.ts';
import type { DrawingOptions } from './drawing-options.ts';
import { Refusal } from './errors.ts';
import { reportFindings } from './findings.ts';
import { loadMachine } from './machine.ts';
import { readProgramSource, type ProgramSource } from './program-source.ts';
import { startOf, type ReadingOptions } from './start-state.ts';

export type { TimedAction } from './options.ts';

/** A program that has passed pre-flight on a machine. */
export interface OfflineJob extends Pick<ProgramSource, 'text' | 'lineInFile'> {
  readonly file: string;
  readonly start: StartState;
  readonly profile: Profile;
  readonly program: Program;
}

export interface JobOptions extends DrawingOptions, ReadingOptions {
  readonly machine: string;
  readonly data?: string;
  readonly setpoints?: string;
  readonly csv?: string;
  readonly lines?: LineRange;
}

/** Prints the warnings, and throws a Refusal for any fault. */
export async function loadJob(file: string, options: JobOptions): Promise<OfflineJob> {
  if ((options.fromLine ?? options.lines) !== undefined && drawingFormatOf(file)) {
    throw new Refusal(`${file}: a drawing has no lines to start from; make a program of it with fairpath expand first`);
  }
  const { text, lineInFile, findingsInFile } = await readProgramSource(file, options);
  const { profile } = await loadMachine(options.machine, options.data);
  let start = startOf(options);
  const inputs = [file, options.machine, options.tools];
  if (options.setpoints !== undefined) protectInputs(options.setpoints, 'setpoints', inputs);
  if (options.csv !== undefined) protectInputs(options.csv, 'table', inputs);
  let program = prepareProgram(text, start, profile);
  if (program.approach?.tool && isRefused(program.findings)) {
    // Offline there is no spindle, so it is taken to hold the tool that the line needs.
    start = { ...start, tool: program.approach.tool };
    program = prepareProgram(text, start, profile);
  }
  const findings = findingsInFile(program.findings);
  reportFindings(file, findings);
  return { file, text, lineInFile, start, profile, program: { ...program, findings } };
}

function protectInputs(output: string, contents: string, inputs: readonly (string | undefined)[]): void {
  const target = statSync(output, { throwIfNoEntry: false, bigint: true });
  if (!target?.isFile()) return;
  for (const input of inputs) {
    const source = input === undefined ? undefined : statSync(input, { throwIfNoEntry: false, bigint: true });
    if (source?.dev === target.dev && source.ino === target.ino) {
      throw new Refusal(`${output}: the ${contents} would overwrite ${input}; name another file`);
    }
  }
}
