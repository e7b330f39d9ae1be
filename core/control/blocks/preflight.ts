// What a program may ask for that a GRBL board cannot do.
import { FindingList } from '../../gcode/findings.ts';
import { LOCKS, type Finding, type Program } from '../../gcode/program.ts';
import { plansForItself } from '../../machine/connection/connection.ts';
import type { Profile } from '../../machine/profile.ts';

const NO_TAPPING =
  'a GRBL board cannot tap, since nothing times its spindle with the feed; mill the thread, or tap it by hand';
const NO_OUTPUTS = 'a GRBL board has no digital outputs';

/** Switching off an output that is off already does nothing, and is no fault. */
export function checkBoard({ moves, events }: Program, profile: Profile): Finding[] {
  if (!plansForItself(profile.connection)) return [];
  const findings = new FindingList();
  const changes: { readonly afterMoves: number; readonly outputs: number; line: number; message: string }[] = [];
  for (const event of events) {
    if (event.kind === 'outputs') changes.push({ ...event, message: `${NO_OUTPUTS}; take out M64, or use M8` });
  }
  const { firstMoves, locks, outputs } = moves.traitRuns;
  firstMoves.forEach((afterMoves, run) => {
    const line = moves.lines[afterMoves];
    if (LOCKS[locks[run]] === 'tapIn') findings.fault(line, NO_TAPPING);
    if (outputs[run] === (outputs[run - 1] ?? 0)) return;
    const message = `${NO_OUTPUTS}; take out the M62 that switches one on with this move, or use M8`;
    changes.push({ afterMoves, outputs: outputs[run], line, message });
  });
  let on = 0;
  // The sort is stable, so an event stays before the move that follows it.
  for (const change of changes.sort((a, b) => a.afterMoves - b.afterMoves)) {
    if ((change.outputs & ~on) !== 0) findings.fault(change.line, change.message);
    on = change.outputs;
  }
  return findings.inLineOrder();
}
