// The conversation between the controller and the planner, which may be on another thread.
import { isRefused, WORK_SYSTEMS, type Finding, type StartState } from '../gcode/program.ts';
import type { Profile } from '../machine/profile.ts';
import { profileForProgram } from '../planner/limits.ts';
import { Route } from '../planner/route.ts';
import { planWindow, type WindowAnswer, type WindowRequest } from '../planner/window.ts';
import { prepareProgram } from './preflight.ts';
import { stagesOf, type Stage } from './stages.ts';

/** What the controller needs to know of a program; the moves themselves stay with the planner. */
export interface JobOutline {
  readonly stages: readonly Stage[];
  /** The limits that this job is planned to. */
  readonly profile: Profile;
  /** For each move, its line, and its work system as an index into WORK_SYSTEMS. */
  readonly lines: Uint32Array;
  readonly workSystems: Uint8Array;
}

export type PlanningRequest =
  | { readonly type: 'load'; readonly text: string; readonly start: StartState }
  /** No later request starts before `executed`. */
  | { readonly type: 'window'; readonly window: WindowRequest; readonly executed: number };

export type PlanningReply =
  | { readonly type: 'loaded'; readonly outline: JobOutline }
  | { readonly type: 'refused'; readonly findings: readonly Finding[] }
  | { readonly type: 'window'; readonly window: WindowAnswer }
  | { readonly type: 'failed'; readonly message: string };

/** Polled, so that the controller never waits and never runs between its ticks. */
export interface Pending {
  reply: PlanningReply | undefined;
}

/** Answers in the order asked. */
export interface Planner {
  ask(request: PlanningRequest): Pending;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The planner's side. As a Planner itself, it answers at once. */
export class PlanningDesk implements Planner {
  private readonly profile: Profile;
  private route: Route | undefined;

  constructor(profile: Profile) {
    this.profile = profile;
  }

  ask(request: PlanningRequest): Pending {
    return { reply: this.answer(request) };
  }

  answer(request: PlanningRequest): PlanningReply {
    try {
      if (request.type === 'load') return this.load(request.text, request.start);
      if (this.route === undefined) return { type: 'failed', message: 'the planner has lost the program' };
      this.route.forgetBefore(request.executed);
      return { type: 'window', window: planWindow(this.route, request.window) };
    } catch (error) {
      return { type: 'failed', message: messageOf(error) };
    }
  }

  private load(text: string, start: StartState): PlanningReply {
    this.route = undefined;
    const program = prepareProgram(text, start, this.profile);
    if (isRefused(program.findings)) return { type: 'refused', findings: program.findings };
    const profile = profileForProgram(this.profile, program);
    this.route = new Route(program, profile);
    const { moves } = program;
    const outline = {
      stages: stagesOf(program, profile),
      profile,
      lines: new Uint32Array(moves.length).map((_, i) => moves[i].line),
      workSystems: new Uint8Array(moves.length).map((_, i) => WORK_SYSTEMS.indexOf(moves[i].workSystem)),
    };
    return { type: 'loaded', outline };
  }
}
