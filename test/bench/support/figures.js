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
