import type { Profile } from '../profile.ts';
import { cartesian } from './cartesian.ts';
import { delta } from './delta.ts';
import { hbot } from './hbot.ts';
import type { Kinematics } from './kinematics.ts';

export type { Kinematics };

export function kinematicsOf({ kinematics }: Profile): Kinematics {
  switch (kinematics.type) {
    case 'cartesian':
      return cartesian;
    case 'hbot':
      return hbot;
    case 'delta':
      return delta(kinematics.radius, kinematics.armLength);
  }
}
