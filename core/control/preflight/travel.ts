// Whether the path stays where the machine can go. Offsets and tool lengths are in the moves already.
import type { Box, Finding, Moves, Program } from '../../gcode/program.ts';
import { poseAt, poseOf, POSE_SIZE, ROTARY, type Pose } from '../../geometry/pose.ts';
import { kinematicsOf } from '../../machine/kinematics/index.ts';
import type { Profile, Slide } from '../../machine/profile.ts';
import { hasRotary, jointsOf, unitOfJoint } from '../../machine/rotary.ts';
import { toolLimitsOf } from '../../machine/travel.ts';
import { flattenMove } from '../../planner/move-path.ts';
import { rounded } from './rounded.ts';

/** A program far outside the travel would otherwise have a fault on every line. */
const MAX_TRAVEL_FINDINGS = 100;
/** Rounding in offsets must not refuse a move that ends exactly on a limit. */
const TRAVEL_SLACK = 1e-6;
const MOVES_A_BOX = 256;

/** The worst breach of a joint's or the tool's travel among these joint positions, in words. */
function describeOvertravel(positions: readonly Pose[], profile: Profile): string | undefined {
  let worst = TRAVEL_SLACK;
  let message: string | undefined;
  const note = (reached: number, { name, min, max }: Slide, unit: string): void => {
    const over = Math.max(min - reached, reached - max);
    if (over <= worst) return;
    worst = over;
    message =
      `${name} reaches ${rounded(reached)} in machine coordinates, ${rounded(over)} ${unit} beyond ` +
      `its travel (${rounded(min)} to ${rounded(max)})`;
  };
  const { toTool } = kinematicsOf(profile);
  const toolLimits = toolLimitsOf(profile);
  for (const position of positions) {
    if (position.some(Number.isNaN)) return "the path leaves the machine's reach";
    for (const index of jointsOf(profile)) note(position[index], profile.joints[index], unitOfJoint(index));
    for (const limit of toolLimits) note(limit.positionOf(toTool(position)), limit, 'mm');
  }
  return message;
}

/** Where the joints are linear in the tool's position, a box is inside the travel if its corners are. */
function isInsideTravel({ low, high }: Box, profile: Profile): boolean {
  const kinematics = kinematicsOf(profile);
  const corners = Array.from({ length: 2 ** POSE_SIZE }, (_, corner) =>
    poseOf((axis) => (corner & (1 << axis) ? high : low)[axis]),
  );
  return kinematics.linear && describeOvertravel(corners.map(kinematics.toJoints), profile) === undefined;
}

/** The indices of those that are not plainly inside the travel. */
function* doubtfulMoves(moves: Moves, profile: Profile): Generator<number> {
  for (let first = 0; first < moves.length; first += MOVES_A_BOX) {
    const end = Math.min(moves.length, first + MOVES_A_BOX);
    if (isInsideTravel(moves.boxAround(first, end), profile)) continue;
    for (let index = first; index < end; index++) yield index;
  }
}

/** A line that runs many times is listed once. A breach that depends on a probe only warns: the result decides. */
export function checkTravel({ moves, independent }: Program, profile: Profile): Finding[] {
  const kinematics = kinematicsOf(profile);
  const { lines } = moves;
  const findings = new Map<number, Finding>();
  for (const index of doubtfulMoves(moves, profile)) {
    if (findings.has(lines[index])) continue;
    const move = moves.get(index);
    const { curve, toAngle, line } = move;
    // Ends first: a move to an absurd place is refused without being flattened.
    const breach =
      (curve.kind === 'line' && describeOvertravel([kinematics.toJoints(poseAt(curve.to, toAngle))], profile)) ||
      describeOvertravel(
        flattenMove(move, profile.pathTolerance / 20, kinematics, 1).map(kinematics.toJoints),
        profile,
      );
    if (breach === undefined) continue;
    const isGuess = index >= (independent?.moves ?? Infinity);
    const advice = isGuess
      ? ', if each probe trips at its target; the job stops after the probe if this is still so'
      : '; move the work zero or change the program';
    const last = findings.size === MAX_TRAVEL_FINDINGS - 1;
    const message = `${breach}${advice}${last ? ' (later lines are not listed)' : ''}`;
    findings.set(line, { severity: isGuess ? 'warning' : 'fault', line, message });
    if (last) break;
  }
  return [...findings.values()];
}

/** An A word that turns nothing, as in a post's opening G0 A0, is no fault. */
export function checkRotary({ moves }: Program, profile: Profile): Finding[] {
  const { low, high } = moves.boxAround(0, hasRotary(profile) ? 0 : moves.length);
  if (low[ROTARY] === high[ROTARY]) return [];
  let first = 0;
  while (moves.get(first).toAngle === moves.get(first).fromAngle) first++;
  const message = `A turns here, but ${profile.name} has no rotary axis; add one to the profile, or post the program without A`;
  return [{ severity: 'fault', line: moves.lines[first], message }];
}
