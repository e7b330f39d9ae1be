import { CircleCheck, CirclePlay, CircleStop, CircleX, OctagonX, Unplug } from '@lucide/vue';
import type { RunRecord } from '../../core/service/protocol/messages.ts';
import { formatCount } from '../common/format.ts';
import type { Badge } from '../common/tone.ts';

export const OUTCOMES: Record<RunRecord['outcome'], Badge> = {
  running: { label: 'Under way', tone: 'moving', icon: CirclePlay },
  finished: { label: 'Finished', tone: 'go', icon: CircleCheck },
  stopped: { label: 'Stopped', tone: 'caution', icon: CircleStop },
  interrupted: { label: 'Interrupted', tone: 'caution', icon: Unplug },
  alarm: { label: 'Alarm', tone: 'danger', icon: OctagonX },
  failed: { label: 'Failed', tone: 'danger', icon: CircleX },
};

export function describeFallbacks(fallbacks: number): string {
  return `${formatCount(fallbacks, 'fallback')} to slower, simple planning`;
}

/** Why and where a run ended early, and what else was unusual. */
export function remarksOn({ outcome, reason, startLine, lastLine, fallbacks }: RunRecord): string[] {
  const remarks: string[] = [];
  if (startLine !== null) remarks.push(`Started from line ${startLine}.`);
  if (reason) {
    const place = lastLine ? `, ${outcome === 'interrupted' ? 'at or after' : 'at'} line ${lastLine}` : '';
    remarks.push(`${reason.replace(/\.$/, '')}${place}.`);
  }
  if (fallbacks > 0) remarks.push(`${describeFallbacks(fallbacks)}.`);
  return remarks;
}
