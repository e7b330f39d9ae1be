// How high an approach crosses, and how fast it comes down.
import type { Finding, Move, Program } from '../../gcode/program.ts';
import { SECONDS_PER_MINUTE } from '../../gcode/units.ts';
import { flatten } from '../../geometry/flatten.ts';
import type { Pose } from '../../geometry/pose.ts';
import { fullWidthHeights } from '../../machine/delta-reach.ts';
import type { Profile } from '../../machine/profile.ts';
import { safeHeightOf } from '../../machine/safe-height.ts';
import type { Entry } from './entry.ts';

/** The tool slows down this far above the highest cut. */
const CLEARANCE_MM = 5;
/** Slow enough for a hand on Feed hold. */
const BRISK_FEED = 1500 / SECONDS_PER_MINUTE;
/** Where the tool has no plunge in the program to go by. */
const ASSUMED_PLUNGE_FEED = 300 / SECONDS_PER_MINUTE;
/** G93 gives a tiny move a feed at which the way down would take hours. */
const MIN_FEED = 10 / SECONDS_PER_MINUTE;
const TOP_ERROR_MM = 0.01;

/** In machine coordinates, and mm/s. */
export interface WayIn {
  readonly height: number;
  readonly slowHeight: number;
  readonly target: Pose;
  readonly briskFeed: number;
  readonly slowFeed: number;
  readonly findings: readonly Finding[];
}

interface Survey {
  /** Of the skipped moves. */
  highest: number;
  highestCut: number;
  /** Of the first cut to be run. */
  lineFeed?: number;
  /** Of the same tool's last plunge, or else its next. */
  plungeFeed?: number;
}

export function wayInOf(program: Program, entry: Entry, position: Pose, profile: Profile): WayIn {
  const { kinematics, joints } = profile;
  const target = program.moves.poseAfter(entry.moves);
  const { highest, highestCut, lineFeed = Infinity, plungeFeed = ASSUMED_PLUNGE_FEED } = survey(program, entry);
  const lowest = Math.max(safeHeightOf(profile), target[2]);
  // A delta's tool cannot cross near the top of its travel.
  const ceiling = (kinematics.type === 'delta' ? fullWidthHeights(kinematics, joints) : joints[2]).max;
  const height = Math.max(lowest, Math.min(ceiling, Math.max(position[2], highest)));
  const briskFeed = Math.min(BRISK_FEED, joints[2].maxVelocity / 2);
  const below = Number((highest - height).toFixed(3));
  const message = `the approach crosses as high as the machine can, ${below} mm below the top of the skipped moves; check that it is clear`;
  return {
    height,
    slowHeight: Math.min(height, Math.max(highestCut, target[2]) + CLEARANCE_MM),
    target,
    briskFeed,
    slowFeed: Math.min(briskFeed, Math.max(MIN_FEED, Math.min(lineFeed, plungeFeed))),
    findings: below > 0 ? [{ severity: 'warning', line: entry.line, message }] : [],
  };
}

/** It looks ahead only as far as the next probe or tool change, after which a second reading may differ. */
function survey({ moves, events }: Program, entry: Entry): Survey {
  const isChange = ({ kind }: { readonly kind: string }): boolean => kind === 'toolChange';
  const next = events.find((event, index) => index >= entry.events && (isChange(event) || event.kind === 'probe'));
  const end = entry.change.length > 0 ? entry.moves : (next?.afterMoves ?? moves.length);
  const toolSince = events.findLast((event, index) => index < entry.events && isChange(event))?.afterMoves ?? 0;
  const found: Survey = { highest: -Infinity, highestCut: -Infinity };
  for (let index = 0; index < end; index++) {
    const move = moves.get(index);
    const top = topOf(move);
    const isSkipped = index < entry.moves;
    // Where the tool stood at the top is no height that the program chose.
    if (isSkipped) found.highest = Math.max(found.highest, index === 0 ? move.curve.to[2] : top);
    if (move.feed === Infinity) continue;
    found.highestCut = Math.max(found.highestCut, top);
    if (move.feedMeasure !== 'mm' || index < toolSince) continue;
    if (!isSkipped) found.lineFeed ??= move.feed;
    if (isPlunge(move) && (isSkipped || found.plungeFeed === undefined)) found.plungeFeed = move.feed;
  }
  return found;
}

function topOf({ curve }: Move): number {
  const ends = Math.max(curve.from[2], curve.to[2]);
  if (curve.kind === 'line' || (curve.kind === 'arc' && curve.plane[2] === 2)) return ends;
  return flatten(curve, TOP_ERROR_MM).reduce((top, vertex) => Math.max(top, vertex[2]), ends);
}

function isPlunge({ curve: { kind, from, to } }: Move): boolean {
  return kind === 'line' && to[2] < from[2] && to[0] === from[0] && to[1] === from[1];
}
