import { isRefused, type Finding } from '../gcode/program.ts';
import { Refusal } from './errors.ts';

/** Prints the warnings; with a fault among them, refuses with the whole list, faults first. */
export function reportFindings(file: string, findings: readonly Finding[]): void {
  const ordered = findings.toSorted((a, b) => Number(a.severity === 'warning') - Number(b.severity === 'warning'));
  const lines = ordered.map(
    ({ severity, line, message }) => `${file}:${line}: ${severity === 'warning' ? 'warning: ' : ''}${message}`,
  );
  if (isRefused(findings)) throw new Refusal(lines.join('\n'));
  if (lines.length > 0) process.stderr.write(`${lines.join('\n')}\n`);
}
