import type { Profile } from '../../core/machine/profile.ts';
import type { BindingLimit } from '../../core/service/protocol/binding-limits.ts';

export const LIMIT_NAMES = {
  feed: 'Feed',
  velocity: 'Top speed',
  acceleration: 'Acceleration',
  jerk: 'Jerk',
  effort: 'Drive effort',
} as const;

export function describeLimit(limit: BindingLimit, { joints }: Profile): string {
  if ('joint' in limit) return `limited by ${joints[limit.joint].name} ${LIMIT_NAMES[limit.kind].toLowerCase()}`;
  return { feed: 'at the programmed feed', wait: 'waiting', none: 'at no limit' }[limit.kind];
}
