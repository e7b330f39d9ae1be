import { FindingList } from '../../gcode/findings.ts';
import type { Finding, Program } from '../../gcode/program.ts';
import type { StartState } from '../../gcode/start.ts';
import { TOOL_TABLE } from '../../gcode/tool-rack.ts';
import type { Profile } from '../../machine/profile.ts';

/**
 * A shop without a table sets Z zero for each tool. With one, a missing tool would count as having no length. That only
 * warns where it is about to be measured: by the job itself, or by the operator who has asked for it.
 */
export function checkTools({ events }: Program, start: StartState, profile: Profile): Finding[] {
  const table = start.tools ?? profile.tools ?? [];
  if (table.length === 0) return [];
  const known = new Set([0, ...table.map((tool) => tool.number)]);
  const findings = new FindingList();
  for (const event of events) {
    if (event.kind === 'toolData') known.add(event.tool.number);
    if ((event.kind !== 'toolChange' && event.kind !== 'toolInSpindle') || known.has(event.tool)) continue;
    known.add(event.tool);
    const missing = `tool ${event.tool} is not in ${TOOL_TABLE}`;
    if (event.kind === 'toolChange' && profile.toolSetter?.atEveryChange) {
      findings.warn(event.line, `${missing}; the travel is checked without its length until it is measured`);
    } else if (start.manual) findings.warn(event.line, `${missing}, so it has no length; measure it, or add it`);
    else findings.fault(event.line, `${missing}; add it, or check the number`);
  }
  return findings.inLineOrder();
}
