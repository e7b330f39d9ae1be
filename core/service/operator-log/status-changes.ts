import type { MachineStatus } from '../../control/status.ts';
import type { LogEntry } from '../protocol/messages.ts';

type Line = Omit<LogEntry, 'time'>;

/** What is worth a line between one status and the next. Jogs and braking are not. */
export function describeStatusChange(before: MachineStatus, status: MachineStatus): Line[] {
  const { state, notice, inputs, manual, homed } = status;
  const lines = describeLink(before, status);
  // The notice that comes with it says all.
  if (status.link?.state === 'lost' && before.link?.state !== 'lost') return lines;
  if (inputs.doorOpen !== before.inputs.doorOpen) {
    lines.push({ level: 'info', text: `The door was ${inputs.doorOpen ? 'opened' : 'closed'}.` });
  }
  if (inputs.spindleFault !== before.inputs.spindleFault) {
    lines.push(
      inputs.spindleFault
        ? { level: 'error', text: 'The spindle reports a fault.' }
        : { level: 'info', text: "The spindle's fault has cleared." },
    );
  }
  if (homed && !before.homed) lines.push({ level: 'info', text: 'The machine is homed.' });
  if (manual?.kind === 'routine' && manual.name !== before.manual?.name)
    lines.push({ level: 'info', text: `${manual.name}.` });
  const change = state === before.state ? undefined : describeState(before, status);
  const news = notice === before.notice ? undefined : notice;
  if (state === 'alarm' && change) return [...lines, { level: 'error', text: `${change} ${notice ?? ''}`.trim() }];
  if (change) lines.push({ level: 'info', text: change });
  if (news) lines.push({ level: state === 'paused' || state === 'toolChange' ? 'info' : 'warning', text: news });
  return lines;
}

function describeLink({ link: before }: MachineStatus, { link, notice = '' }: MachineStatus): Line[] {
  if (!link) return [];
  const remarks = link.remarks.filter((remark) => !before?.remarks.includes(remark));
  const lines = remarks.map((text): Line => ({ level: 'warning', text }));
  if (link.state === before?.state) return lines;
  if (link.state === 'connecting') return [{ level: 'info', text: 'Connecting to the board.' }];
  if (link.state === 'connected') return [{ level: 'info', text: `Connected to ${link.firmware}.` }, ...lines];
  const what = before?.state === 'connected' ? 'The link to the board was lost.' : 'The board could not be connected.';
  return [{ level: 'error', text: `${what} ${notice}`.trim() }];
}

function describeState(before: MachineStatus, { state, job, manual, singleBlock }: MachineStatus): string | undefined {
  if (state === 'alarm') return 'Alarm.';
  if (before.state === 'alarm') return 'The alarm was reset.';
  // Coming back from a jog or a routine to the wait that it was made in is no news.
  if (before.state === 'jogging' || before.manual?.name !== manual?.name) return undefined;
  const place = job && !manual ? ` at line ${job.line}` : '';
  const toolChange = (manual ?? job)?.toolChange;
  switch (state) {
    case 'homing':
      return 'Homing.';
    case 'held':
      return `Feed hold${place}.`;
    case 'paused':
      return singleBlock || before.state === 'toolChange' ? undefined : `Program stop${place}.`;
    case 'toolChange':
      return `Tool change${toolChange ? ` to T${toolChange.tool}` : ''}${place}.`;
    case 'running':
      return before.state === 'held' || (before.state === 'paused' && !singleBlock) ? `Resumed${place}.` : undefined;
    default:
      return undefined;
  }
}
