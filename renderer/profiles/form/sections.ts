import { ROTARY } from '../../../core/geometry/pose.ts';
import { MAX_ANGLE } from '../../../core/machine/limits.ts';
import { completeMechanics } from '../../../core/machine/profile-defaults.ts';
import type { WrittenProfile } from '../../../core/machine/profile-schema.ts';
import { connectionSection } from './connection-section.ts';
import { ethercatSection } from './ethercat-section.ts';
import { klipperSection } from './klipper-section.ts';
import type { Section } from './layout.ts';
import { axesSection, gantrySection, homingSection, machineSection, rotarySection } from './motion-sections.ts';
import { programsSection, spindleSection, toolChangeSection, tuningSection } from './tooling-sections.ts';

const SECTIONS = [
  machineSection,
  connectionSection,
  klipperSection,
  ethercatSection,
  axesSection,
  homingSection,
  gantrySection,
  rotarySection,
  spindleSection,
  toolChangeSection,
  programsSection,
  tuningSection,
];

/** The defaults follow what is typed, even while the profile as a whole is faulty. */
export function sectionsOf(written: WrittenProfile): Section[] {
  const joints = written.joints
    .filter((joint) => joint !== undefined)
    .map((joint, index) => {
      const end = index === ROTARY ? MAX_ANGLE : NaN;
      return { ...joint, min: joint.min ?? -end, max: joint.max ?? end };
    });
  const complete = completeMechanics({ ...written, joints });
  return SECTIONS.flatMap((sectionOf) => sectionOf({ written, complete }) ?? []);
}
