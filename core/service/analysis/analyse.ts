// The findings, path and timing of one program from one start.
import { firstOpenProbe } from '../../control/open-probe.ts';
import { prepareProgram } from '../../control/preflight.ts';
import { isRefused } from '../../gcode/program.ts';
import { plansForItself } from '../../machine/connection/connection.ts';
import { MethodRefusal } from '../../methods/stages.ts';
import { previewPath, previewTiming, roughTiming } from '../preview.ts';
import type { Analysis } from '../protocol/messages.ts';
import { boardTiming } from './board-timing.ts';
import { Survey } from './survey.ts';
import { READING, type AnalysisMessage, type AnalysisTask } from './task.ts';

const PROGRESS_STEP = 0.01;
/** About this much of the time until there is a path goes on reading the text, and the rest on following the moves. */
const TEXT_SHARE = 0.6;

export function analyse({ text, start, profile }: AnalysisTask, post: (message: AnalysisMessage) => void): void {
  const reporterOf = (analysis: Analysis): ((progress: number) => void) => {
    let reported = 0;
    return (progress) => {
      if (progress - reported < PROGRESS_STEP) return;
      reported = progress;
      post({ type: 'analysis', analysis: { ...analysis, progress } });
    };
  };

  const reportReading = reporterOf(READING);
  const program = prepareProgram(text, start, profile, (share) => reportReading(TEXT_SHARE * share));
  const survey = new Survey(program, start, profile);
  const path = previewPath(program, profile, start.offsets, (section) => {
    survey.add(section);
    reportReading(TEXT_SHARE + ((1 - TEXT_SHARE) * section.moves[0]) / program.moves.length);
  });
  const known: Analysis = {
    stage: isRefused(program.findings) ? 'refused' : 'planning',
    progress: 0,
    findings: program.findings,
    cycleTime: undefined,
    knownToLine: firstOpenProbe(program)?.line,
    fallbacks: 0,
    ...survey.finish(),
  };
  // In this order, so that an approach is never offered over the path of the start before.
  post({ type: 'path', path });
  post({ type: 'analysis', analysis: known });
  if (known.stage === 'refused') return;

  const plan = (): ReturnType<typeof previewTiming> => {
    // A board's kind of planning is as quick as a rough timing.
    if (plansForItself(profile.connection)) return boardTiming(program, profile, reporterOf(known));
    // The rough model is of Fairpath's own planner.
    if (program.method) return previewTiming(program, profile, reporterOf(known));
    const rough = roughTiming(program, profile);
    const estimated: Analysis = { ...known, roughCycleTime: rough.cycleTime };
    post({ type: 'timing', timing: rough.timing });
    post({ type: 'analysis', analysis: estimated });
    return previewTiming(program, profile, reporterOf(estimated));
  };
  try {
    const { timing, cycleTime, fallbacks } = plan();
    post({ type: 'timing', timing });
    post({ type: 'analysis', analysis: { ...known, stage: 'done', progress: 1, cycleTime, fallbacks } });
  } catch (error) {
    if (!(error instanceof MethodRefusal)) throw error;
    const fault = { severity: 'fault', line: error.line ?? 1, message: error.message } as const;
    post({ type: 'analysis', analysis: { ...known, stage: 'refused', findings: [fault, ...known.findings] } });
  }
}
