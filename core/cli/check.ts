import type { OfflineJob } from './inputs.ts';

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Loading the job has printed its warnings, and would have refused a fault. */
export function check({ file, profile, program }: OfflineJob): void {
  const summary = `${count(program.moves.length, 'move')}, ${count(program.findings.length, 'warning')}`;
  process.stdout.write(`${file}: no faults on ${profile.name} (${summary})\n`);
}
