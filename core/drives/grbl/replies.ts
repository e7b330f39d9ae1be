// The lines that a board sends. Lengths are still in its reporting units, which only $13 tells.

export interface Report {
  readonly kind: 'report';
  /** Idle, Run, Jog, Hold, Door, Home, Alarm, Check or Sleep. Firmwares add others. */
  readonly state: string;
  /** The number after the state's colon. */
  readonly phase: number | undefined;
  readonly position: readonly number[];
  /** The position has the board's own offsets taken off. */
  readonly isWorkPosition: boolean;
  /** This and `overrides` come only now and then. */
  readonly workOffset: readonly number[] | undefined;
  /** Feed, rapid and spindle, in per cent. */
  readonly overrides: readonly number[] | undefined;
  /** A letter for each output that is on. It comes with `overrides`. */
  readonly accessories: string;
  readonly freeBlocks: number | undefined;
  /** A minute. */
  readonly feed: number;
  readonly spindleSpeed: number;
  /** A letter for each active input. */
  readonly pins: string;
}

export type Reply =
  | Report
  | { readonly kind: 'ok' }
  | { readonly kind: 'error' | 'alarm'; readonly code: number }
  | { readonly kind: 'probe'; readonly position: readonly number[]; readonly isTripped: boolean }
  /** `outdated` is a banner or a report from before version 1.1. */
  | { readonly kind: 'banner' | 'outdated' | 'text'; readonly text: string };

/** Undefined unless there are enough, and all are numbers. */
function numbersIn(list: string | undefined, least: number): number[] | undefined {
  const numbers = list?.split(',').map((figure) => (/^-?\d+(\.\d+)?$/.test(figure) ? Number(figure) : NaN));
  return numbers && numbers.length >= least && !numbers.some(Number.isNaN) ? numbers : undefined;
}

function readReport(body: string): Report | undefined {
  const [head, ...rest] = body.split('|');
  const [state, phase] = head.split(':');
  const fields = new Map(rest.map((field) => field.split(':', 2) as [string, string | undefined]));
  const position = numbersIn(fields.get('MPos') ?? fields.get('WPos'), 3);
  if (!position) return undefined;
  const [feed = 0, spindleSpeed = 0] = numbersIn(fields.get('FS') ?? fields.get('F'), 1) ?? [];
  return {
    kind: 'report',
    state,
    phase: numbersIn(phase, 1)?.[0],
    position,
    isWorkPosition: !fields.has('MPos'),
    workOffset: numbersIn(fields.get('WCO'), 3),
    overrides: numbersIn(fields.get('Ov'), 3),
    accessories: fields.get('A') ?? '',
    freeBlocks: numbersIn(fields.get('Bf'), 2)?.[0],
    feed,
    spindleSpeed,
    pins: fields.get('Pn') ?? '',
  };
}

export function readReply(text: string): Reply {
  if (text === 'ok') return { kind: 'ok' };
  if (/^<\w+,[MW]Pos:|^Grbl (0\.\d|1\.0)/.test(text)) return { kind: 'outdated', text };
  const report = text.startsWith('<') && text.endsWith('>') ? readReport(text.slice(1, -1)) : undefined;
  if (report) return report;
  const coded = /^(error|ALARM):\s*(\d*)/.exec(text);
  if (coded) return { kind: coded[1] === 'error' ? 'error' : 'alarm', code: Number(coded[2]) };
  const probe = /^\[PRB:(.*):([01])\]$/.exec(text);
  const position = numbersIn(probe?.[1], 3);
  if (probe && position) return { kind: 'probe', position, isTripped: probe[2] === '1' };
  // A reset cuts short whatever was being sent, so a banner need not start its line.
  return { kind: /Grbl(HAL)? \d+\.\d/.test(text) && !/^[[$]/.test(text) ? 'banner' : 'text', text };
}
