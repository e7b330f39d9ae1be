// Everything that can be known to be wrong with a program before the machine moves.
import { interpret } from '../gcode/interpret.ts';
import { countLines, type ProgramText } from '../gcode/lines.ts';
import type { Program } from '../gcode/program.ts';
import type { StartState } from '../gcode/start.ts';
import type { Profile } from '../machine/profile.ts';
import { safeHeightOf } from '../machine/safe-height.ts';
import { checkBoard } from './blocks/preflight.ts';
import { followSurface } from './height-map/follow.ts';
import { checkMethod, publishedMethodOf } from './preflight/method.ts';
import { checkTaps, checkTolerance } from './preflight/pace.ts';
import { checkProbes, checkSpindleRange } from './preflight/spindle.ts';
import { checkStepRates } from './preflight/step-rate.ts';
import { checkTools } from './preflight/tools.ts';
import { checkRotary, checkTravel } from './preflight/travel.ts';
import { checkWiring } from './preflight/wiring.ts';
import { startFromLine } from './restart/restart.ts';

/** Reads the program, makes of it what the machine is to run, and checks that against the machine. */
export function prepareProgram(
  text: ProgramText,
  start: StartState,
  profile: Profile,
  onProgress?: (share: number) => void,
): Program {
  const program = programToRun(text, start, profile, onProgress);
  const method = publishedMethodOf(start, profile);
  const findings = [
    ...program.findings,
    ...checkTravel(program, profile),
    ...checkRotary(program, profile),
    ...checkTools(program, start, profile),
    ...checkSpindleRange(program, profile),
    ...checkProbes(program),
    ...checkTaps(program, profile),
    ...checkTolerance(program),
    ...checkBoard(program, profile),
    ...checkMethod(program, method, profile),
  ];
  const { connection } = profile;
  const rates = connection?.type === 'klipper' ? checkStepRates(program, profile, connection) : undefined;
  if (connection?.type === 'klipper') findings.push(...checkWiring(program, connection), ...(rates?.findings ?? []));
  if (connection?.type === 'ethercat') findings.push(...checkWiring(program, connection));
  return {
    ...program,
    method,
    topFeedPercents: rates?.topFeedPercents,
    findings: findings.sort((a, b) => a.line - b.line),
  };
}

/** The surface comes first, so that an approach leads to the raised path. Manual text takes neither step. */
function programToRun(
  text: ProgramText,
  start: StartState,
  profile: Profile,
  onProgress?: (share: number) => void,
): Program {
  const { heightMap, restart, manual } = start;
  const clearRestart = restart && { ...restart, clearHeight: safeHeightOf(profile) };
  let reading = interpret(text, { ...start, restart: clearRestart }, profile, onProgress);
  if (manual) return reading;
  if (heightMap && reading.footings) reading = followSurface(reading, reading.footings, heightMap, start, profile);
  return restart ? startFromLine(reading, restart.line, start, profile, () => countLines(text)) : reading;
}
