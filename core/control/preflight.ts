// Everything that can be known to be wrong with a program before the machine moves.
import { interpret } from '../gcode/interpret.ts';
import type { Finding, Program, StartState } from '../gcode/program.ts';
import { AXES, type Vector } from '../geometry/vector.ts';
import { kinematicsOf } from '../machine/kinematics/index.ts';
import { MIN_PATH_TOLERANCE } from '../machine/limits.ts';
import type { Profile } from '../machine/profile.ts';
import { flattenForMachine } from '../planner/route.ts';

/** A program far outside the travel would otherwise have a fault on every line. */
const MAX_TRAVEL_FAULTS = 20;
/** Rounding in offsets must not refuse a move that ends exactly on a limit. */
const TRAVEL_SLACK = 1e-6;

const millimetres = (value: number): string => String(Number(value.toFixed(4)));

/** Reads the program and checks it against the machine. */
export function prepareProgram(text: string, start: StartState, profile: Profile): Program {
  const program = interpret(text, start);
  const findings = [
    ...program.findings,
    ...checkTravel(program, profile),
    ...checkSpindle(program, profile),
    ...checkTolerance(program),
  ];
  return { ...program, findings: findings.sort((a, b) => a.line - b.line) };
}

/** The worst breach of a joint's travel among these joint positions, in words. */
function describeOvertravel(positions: readonly Vector[], profile: Profile): string | undefined {
  let worst = TRAVEL_SLACK;
  let message: string | undefined;
  for (const position of positions) {
    for (const index of AXES) {
      const { name, min, max } = profile.joints[index];
      const reached = position[index];
      if (Number.isNaN(reached)) return "the path leaves the machine's reach";
      const over = Math.max(min - reached, reached - max);
      if (over <= worst) continue;
      worst = over;
      message =
        `${name} reaches ${millimetres(reached)} in machine coordinates, ${millimetres(over)} mm beyond ` +
        `its travel (${millimetres(min)} to ${millimetres(max)})`;
    }
  }
  return message;
}

function checkTravel({ moves }: Program, profile: Profile): Finding[] {
  const kinematics = kinematicsOf(profile);
  const findings: Finding[] = [];
  for (const { curve, line } of moves) {
    // Ends first: a move to an absurd place is refused without being flattened.
    const breach =
      (curve.kind === 'line' && describeOvertravel([kinematics.toJoints(curve.to)], profile)) ||
      describeOvertravel(
        flattenForMachine(curve, profile.pathTolerance / 20, kinematics).map(kinematics.toJoints),
        profile,
      );
    if (breach === undefined) continue;
    const last = findings.length === MAX_TRAVEL_FAULTS - 1;
    const message = `${breach}; move the work zero or change the program${last ? ' (later lines are not listed)' : ''}`;
    findings.push({ severity: 'fault', line, message });
    if (last) break;
  }
  return findings;
}

function checkSpindle({ events }: Program, { spindle }: Profile): Finding[] {
  return events.flatMap((event): Finding[] => {
    if (event.kind !== 'spindle' || spindle === undefined || event.spindle.rpm <= spindle.maxRpm) return [];
    const message = `S${event.spindle.rpm} is above the spindle's ${spindle.maxRpm} rpm; lower the speed, and the feed with it`;
    return [{ severity: 'fault', line: event.line, message }];
  });
}

function checkTolerance({ moves }: Program): Finding[] {
  const move = moves.find(({ tolerance }) => tolerance !== undefined && tolerance < MIN_PATH_TOLERANCE);
  if (move === undefined) return [];
  const message = `the G64 P in force here is finer than the planner goes; ${MIN_PATH_TOLERANCE} mm applies instead`;
  return [{ severity: 'warning', line: move.line, message }];
}
