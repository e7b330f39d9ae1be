import type { Profile } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { partOfSpan, spanDuration, type Trajectory } from '../../planner/trajectory.ts';
import { peakUse } from '../../planner/verifier/joints.ts';
import { JOINT_LIMITS, type BindingLimit } from '../protocol/binding-limits.ts';

/** The planner keeps a margin below each limit, so this share of one counts as reaching it. */
const AT_FEED = 0.97;
const AT_JOINT_LIMIT = 0.8;

/** The feed if the span keeps to it, else the joint's limit of which it uses the most. */
export function bindingLimitIn(
  trajectory: Trajectory,
  span: number,
  shareOfFeed: number,
  profile: Profile,
): BindingLimit {
  if (shareOfFeed >= AT_FEED) return { kind: 'feed' };
  // At its ends a span touches the limits of its neighbours too.
  const middle = partOfSpan(trajectory, span, spanDuration(trajectory, span) / 2, 0);
  let binding: BindingLimit = { kind: 'none' };
  let most = AT_JOINT_LIMIT;
  for (const joint of jointsOf(profile)) {
    const use = peakUse(middle, joint, profile.joints[joint]);
    for (const kind of JOINT_LIMITS) {
      if (use[kind] <= most) continue;
      most = use[kind];
      binding = { kind, joint };
    }
  }
  return binding;
}
