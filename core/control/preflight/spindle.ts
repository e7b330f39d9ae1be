import { FindingList } from '../../gcode/findings.ts';
import type { Finding, Program } from '../../gcode/program.ts';
import type { Profile } from '../../machine/profile.ts';

/** A spindle at S0 stands still, as the program asks. */
export function checkSpindleRange({ events }: Program, { spindle }: Profile): Finding[] {
  if (spindle === undefined) return [];
  const { minRpm = 0, maxRpm } = spindle;
  const findings = new FindingList();
  for (const event of events) {
    if (event.kind !== 'spindle') continue;
    const { rpm } = event.spindle;
    if (rpm > maxRpm) {
      findings.fault(event.line, `S${rpm} is above the spindle's ${maxRpm} rpm; lower the speed, and the feed with it`);
    } else if (rpm > 0 && rpm < minRpm) {
      findings.fault(event.line, `S${rpm} is below the spindle's ${minRpm} rpm; raise the speed, and the feed with it`);
    }
  }
  return findings.inLineOrder();
}

export function checkProbes({ events, startSpindle }: Program): Finding[] {
  let isTurning = (startSpindle?.rpm ?? 0) > 0;
  for (const event of events) {
    if (event.kind === 'spindle') isTurning = event.spindle.rpm > 0;
    if (event.kind !== 'probe' || !isTurning) continue;
    const message = 'the spindle turns during this probing move; add M5 before it, unless that is intended';
    return [{ severity: 'warning', line: event.line, message }];
  }
  return [];
}
