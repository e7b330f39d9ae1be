// Everything that can be known to be wrong with a program before the machine moves.
import { interpret } from '../gcode/interpret.ts';
import type { ProgramText } from '../gcode/lines.ts';
import {
  LOCKS,
  type Box,
  type Finding,
  type Move,
  type Moves,
  type Program,
  type StartState,
} from '../gcode/program.ts';
import { poseAt, poseOf, POSE_SIZE, ROTARY, type Pose } from '../geometry/pose.ts';
import { SECONDS_PER_MINUTE } from '../gcode/units.ts';
import { kinematicsOf } from '../machine/kinematics/index.ts';
import { MIN_PATH_TOLERANCE } from '../machine/limits.ts';
import type { Profile, Slide } from '../machine/profile.ts';
import { hasRotary, jointsOf, unitOfJoint } from '../machine/rotary.ts';
import { toolLimitsOf } from '../machine/travel.ts';
import { flattenMove, rapidSpeedOf } from '../planner/move-path.ts';

/** A program far outside the travel would otherwise have a fault on every line. */
const MAX_TRAVEL_FINDINGS = 100;
/** Rounding in offsets must not refuse a move that ends exactly on a limit. */
const TRAVEL_SLACK = 1e-6;
const MOVES_A_BOX = 256;

const rounded = (value: number): string => String(Number(value.toFixed(4)));

/** Reads the program and checks it against the machine. */
export function prepareProgram(
  text: ProgramText,
  start: StartState,
  profile: Profile,
  onProgress?: (share: number) => void,
): Program {
  const program = interpret(text, start, profile, onProgress);
  const findings = [
    ...program.findings,
    ...checkTravel(program, profile),
    ...checkRotary(program, profile),
    ...checkSpindle(program, profile),
    ...checkProbes(program),
    ...checkTaps(program, profile),
    ...checkTolerance(program),
  ];
  return { ...program, findings: findings.sort((a, b) => a.line - b.line) };
}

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
function checkTravel({ moves, independent }: Program, profile: Profile): Finding[] {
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
function checkRotary({ moves }: Program, profile: Profile): Finding[] {
  const { low, high } = moves.boxAround(0, hasRotary(profile) ? 0 : moves.length);
  if (low[ROTARY] === high[ROTARY]) return [];
  let first = 0;
  while (moves.get(first).toAngle === moves.get(first).fromAngle) first++;
  const message = `A turns here, but ${profile.name} has no rotary axis; add one to the profile, or post the program without A`;
  return [{ severity: 'fault', line: moves.lines[first], message }];
}

function checkSpindle({ events }: Program, { spindle }: Profile): Finding[] {
  const findings = new Map<number, Finding>();
  for (const event of events) {
    if (event.kind !== 'spindle' || spindle === undefined || event.spindle.rpm <= spindle.maxRpm) continue;
    const message = `S${event.spindle.rpm} is above the spindle's ${spindle.maxRpm} rpm; lower the speed, and the feed with it`;
    if (!findings.has(event.line)) findings.set(event.line, { severity: 'fault', line: event.line, message });
  }
  return [...findings.values()];
}

function checkProbes({ events, startSpindle }: Program): Finding[] {
  let isTurning = (startSpindle?.rpm ?? 0) > 0;
  for (const event of events) {
    if (event.kind === 'spindle') isTurning = event.spindle.rpm > 0;
    if (event.kind !== 'probe' || !isTurning) continue;
    const message = 'the spindle turns during this probing move; add M5 before it, unless that is intended';
    return [{ severity: 'warning', line: event.line, message }];
  }
  return [];
}

/** Any other move may go slower than its feed. A tap that did so would be pulled out of its holder. */
function checkTaps({ moves }: Program, profile: Profile): Finding[] {
  const { firstMoves, locks } = moves.traitRuns;
  const findings = new Map<number, Finding>();
  locks.forEach((lock, run) => {
    if (LOCKS[lock] !== 'tapIn') return;
    const move = moves.get(firstMoves[run]);
    const topSpeed = rapidSpeedOf(move, profile);
    if (!(move.feed > topSpeed)) return;
    const [feed, most] = [move.feed, topSpeed].map((speed) => rounded(speed * SECONDS_PER_MINUTE));
    const message = `the tap needs ${feed} mm/min, but the machine goes only ${most}; lower S and F together`;
    findings.set(move.line, { severity: 'fault', line: move.line, message });
  });
  return [...findings.values()];
}

function checkTolerance({ moves }: Program): Finding[] {
  const isTooFine = (tolerance: Move['tolerance']): boolean =>
    tolerance !== undefined && tolerance < MIN_PATH_TOLERANCE;
  if (!moves.tolerances.some(isTooFine)) return [];
  let first = 0;
  while (!isTooFine(moves.get(first).tolerance)) first++;
  const message = `the G64 P in force here is finer than the planner goes; ${MIN_PATH_TOLERANCE} mm applies instead`;
  return [{ severity: 'warning', line: moves.lines[first], message }];
}
