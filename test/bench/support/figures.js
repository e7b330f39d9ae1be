import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { readProfile } from '../../../core/machine/read-profile.ts';

export const REAL_PROGRAMS = ['surfacing', 'adaptive', 'trochoidal', 'contour', 'vcarve', 'pcb', 'spiral', 'pocket'];

/** The outside programs, machines and judges are not part of the project: they lie beside it. */
export const inShared = (path) => fileURLToPath(new URL(`../../../../shared/${path}`, import.meta.url));
export const sharedProgram = (name) => readFileSync(inShared(`bench/programs/${name}.ngc`), 'utf8');
export const sharedMachine = (name) => readProfile(readFileSync(inShared(`bench/machines/${name}.json`), 'utf8'));

export function describeSpread(seconds) {
  const sorted = seconds.toSorted((a, b) => a - b);
  const at = (share) => `${(1000 * sorted[Math.round(share * (sorted.length - 1))]).toFixed(0)} ms`;
  return `median ${at(0.5)}, 90 % ${at(0.9)}, 99 % ${at(0.99)}, worst ${at(1)} (${sorted.length} instants)`;
}

export const print = (label, figure) => console.log(`  ${label.padEnd(44)}${figure}`);
export const inMegabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

/** A figure that the benchmark fails by. */
export function check(label, figure, isMet) {
  print(label, isMet ? figure : `${figure}  FAILED`);
  if (!isMet) process.exitCode = 1;
}

/** The command line's positive numbers, in the order of their defaults. */
export function numberArguments(defaults) {
  return Object.entries(defaults).map(([name, usual], index) => {
    const given = process.argv[2 + index] ?? usual;
    if (!(Number(given) > 0)) throw new Error(`${name} must be a positive number, not "${given}".`);
    return Number(given);
  });
}
