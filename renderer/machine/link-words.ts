// The link to a real machine in the operator's words.
import { Cable, Hourglass, Unplug } from '@lucide/vue';
import type { LinkStatus, MachineStatus } from '../../core/control/status.ts';
import type { Badge } from '../common/tone.ts';
import type { Headline } from './headline-words.ts';

/** Unless the screen `isLive`, the link's last state proves nothing. */
export function linkBadgeOf({ state, firmware, bus }: LinkStatus, isLive = true): Badge {
  if (!isLive) return { label: 'Unknown', tone: 'neutral', icon: Hourglass };
  if (state === 'connecting') return { label: 'Connecting', tone: 'caution', icon: Hourglass };
  if (state === 'connected') return { label: 'Connected', tone: 'go', icon: Cable };
  // A bus's bridge answers before any device has.
  const hasConnected = bus ? bus.realTime !== undefined : firmware !== undefined;
  return { label: hasConnected ? 'Link lost' : 'Not connected', tone: 'danger', icon: Unplug };
}

/** The link was lost to a board that cannot tell, so its motors and outputs may be as they were. */
export function mayRunOn({ link, abilities }: MachineStatus): boolean {
  return link?.state === 'lost' && link.firmware !== undefined && !abilities.stopsUnaided;
}

export function lostLinkHeadline(status: MachineStatus, link: LinkStatus): Headline {
  const { notice = '', interruptedLine } = status;
  return {
    ...linkBadgeOf(link),
    demand: mayRunOn(status) ? 'The machine may run on. If it does, press its emergency stop.' : undefined,
    detail: notice,
    remark: interruptedLine === undefined ? undefined : `The last job got to line ${interruptedLine}.`,
  };
}
