// Speeds and tolerances that the machine cannot keep to.
import { LOCKS, type Finding, type Move, type Program } from '../../gcode/program.ts';
import { SECONDS_PER_MINUTE } from '../../gcode/units.ts';
import { MIN_PATH_TOLERANCE } from '../../machine/limits.ts';
import type { Profile } from '../../machine/profile.ts';
import { rapidSpeedOf } from '../../planner/move-path.ts';
import { rounded } from './rounded.ts';

/** Any other move may go slower than its feed. A tap that did so would be pulled out of its holder. */
export function checkTaps({ moves }: Program, profile: Profile): Finding[] {
  const { firstMoves, locks } = moves.traitRuns;
  const findings = new Map<number, Finding>();
  locks.forEach((lock, run) => {
    if (LOCKS[lock] !== 'tapIn') return;
    const move = moves.get(firstMoves[run]);
    const topSpeed = rapidSpeedOf(move, profile);
    if (!(move.feed > topSpeed)) return;
    const [feed, most] = [move.feed, topSpeed].map((speed) => rounded(speed * SECONDS_PER_MINUTE));
    const message = `the tap needs ${feed} mm/min, but the machine goes only ${most}; lower S and F together`;
    findings.set(move.line, { severity: 'fault', line: move.line, message });
  });
  return [...findings.values()];
}

export function checkTolerance({ moves }: Program): Finding[] {
  const isTooFine = (tolerance: Move['tolerance']): boolean =>
    tolerance !== undefined && tolerance < MIN_PATH_TOLERANCE;
  if (!moves.tolerances.some(isTooFine)) return [];
  let first = 0;
  while (!isTooFine(moves.get(first).tolerance)) first++;
  const message = `the G64 P in force here is finer than the planner goes; ${MIN_PATH_TOLERANCE} mm applies instead`;
  return [{ severity: 'warning', line: moves.lines[first], message }];
}
