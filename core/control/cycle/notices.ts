// Why a job did not start, or ended early, with the next step.
import type { Finding } from '../../gcode/program.ts';
import type { JobResult } from '../status.ts';

export function firstFaultOf(findings: readonly Finding[]): Finding {
  return findings.filter((finding) => finding.severity === 'fault')[0];
}

/** Starts with the line's number. */
export function describeFirstFault(findings: readonly Finding[]): string {
  const [first, ...others] = findings.filter((finding) => finding.severity === 'fault');
  return `${first.line}: ${first.message}${others.length > 0 ? ` (and ${others.length} more)` : ''}`;
}

export function describeRefusal(findings: readonly Finding[]): string {
  return `Not started. Line ${describeFirstFault(findings)}.`;
}

export function describeEnd({ reason, line }: JobResult): string | undefined {
  return (
    reason &&
    `${reason}, at line ${line}. Start where it stopped, or lift the tool clear: Cycle start runs the program from the top.`
  );
}
