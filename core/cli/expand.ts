import { expand } from '../gcode/expand.ts';
import { interpret } from '../gcode/interpret.ts';
import type { Finding, Program } from '../gcode/program.ts';
import type { MachineSettings } from '../gcode/start.ts';
import type { DrawingOptions } from './drawing-options.ts';
import { reportFindings } from './findings.ts';
import { readProgramSource } from './program-source.ts';
import { startOf, type ReadingOptions } from './start-state.ts';

export interface ExpandOptions extends DrawingOptions, ReadingOptions {
  readonly machine?: string;
  readonly data?: string;
}

export async function printExpanded(file: string, options: ExpandOptions): Promise<void> {
  const { text, findingsInFile } = await readProgramSource(file, options);
  const start = startOf(options);
  const machine = await settingsOf(options);
  const program = interpret(text, start, machine);
  reportFindings(file, findingsInFile([...program.findings, ...earlyEndOf(program)]));
  process.stdout.write(expand(program, start.dialect ?? machine.dialect));
}

async function settingsOf({ machine, data }: ExpandOptions): Promise<MachineSettings> {
  if (machine === undefined) return {};
  const { profile } = await (await import('./machine.ts')).loadMachine(machine, data);
  // Outside laser mode, S, M3, M4 and M5 are kept as they were written.
  return { ...profile, laser: undefined };
}

function earlyEndOf({ events, independent }: Program): Finding[] {
  const probe = independent && events.slice(0, independent.events).findLast(({ kind }) => kind === 'probe');
  const message = "the path after this probe depends on a probe's result, so it is printed only as far as is known";
  return probe ? [{ severity: 'warning', line: probe.line, message }] : [];
}
