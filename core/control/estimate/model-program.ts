import type { Program } from '../../gcode/program.ts';
import type { Profile } from '../../machine/profile.ts';
import { inPathUnits } from '../../machine/rotary.ts';
import { Route } from '../../planner/route.ts';
import { stagesOf } from '../job/stages.ts';
import { sectionsOf } from './sections.ts';
import { modelSection } from './speed-model.ts';

/** Runs are merged into parts of this many seconds, or of this share of the time so far, so that parts stay few. */
const PART_SECONDS = 0.05;
const PART_SHARE = 1e-4;

/** All cutting or all rapid. */
export interface MotionPart {
  readonly kind: 'cut' | 'rapid';
  endDistance: number;
  /** How far the tool goes in X, Y and Z. */
  toolLength: number;
  seconds: number;
  /** At the top speed throughout, and at the programmed feed throughout. */
  leastSeconds: number;
  feedSeconds: number;
}

export type Part = MotionPart | { readonly kind: 'wait'; readonly seconds: number };

export function isMotion(part: Part): part is MotionPart {
  return part.kind !== 'wait';
}

/** The whole job by the speed model, in order. */
export function modelProgram(program: Program, profile: Profile): Part[] {
  const route = new Route(program, profile);
  const pathProfile = inPathUnits(profile);
  const parts: Part[] = [];
  let distance = 0;
  let elapsed = 0;
  let isAtRest = true;
  for (const stage of stagesOf(program, profile)) {
    if (stage.kind === 'event') {
      if (stage.waitSeconds > 0) parts.push({ kind: 'wait', seconds: stage.waitSeconds });
      continue;
    }
    for (const section of sectionsOf(route, stage.endMove, distance)) {
      for (const { length, toolLength, endDistance, feed, topSpeed, seconds } of modelSection(
        section,
        isAtRest,
        pathProfile,
      )) {
        const kind = feed === Infinity ? 'rapid' : 'cut';
        let part = parts.at(-1);
        if (part?.kind !== kind || part.seconds > Math.max(PART_SECONDS, PART_SHARE * elapsed)) {
          part = { kind, endDistance, toolLength: 0, seconds: 0, leastSeconds: 0, feedSeconds: 0 };
          parts.push(part);
        }
        part.endDistance = distance = endDistance;
        part.toolLength += toolLength;
        part.seconds += seconds;
        part.leastSeconds += length / topSpeed;
        part.feedSeconds += length / feed;
        elapsed += seconds;
      }
      isAtRest = section.endsAtRest;
    }
  }
  return parts;
}
