// What keeps the tool from going faster at a place, as the number that `TimingPreview.limits` holds.
import { POSE_SIZE } from '../../geometry/pose.ts';

export const JOINT_LIMITS = ['velocity', 'acceleration', 'jerk', 'effort'] as const;
export type JointLimit = (typeof JOINT_LIMITS)[number];

/** `none`: no limit is reached, as where the speed passes from one to another. */
const OTHERS = ['none', 'feed', 'wait'] as const;

export type BindingLimit =
  { readonly kind: (typeof OTHERS)[number] } | { readonly kind: JointLimit; readonly joint: number };

export function codeOfLimit(limit: BindingLimit): number {
  if (!('joint' in limit)) return OTHERS.indexOf(limit.kind);
  return OTHERS.length + POSE_SIZE * JOINT_LIMITS.indexOf(limit.kind) + limit.joint;
}

/** By code. */
export const BINDING_LIMITS: readonly BindingLimit[] = [
  ...OTHERS.map((kind) => ({ kind })),
  ...JOINT_LIMITS.flatMap((kind) => Array.from({ length: POSE_SIZE }, (_, joint) => ({ kind, joint }))),
];
