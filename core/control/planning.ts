// The conversation between the controller and the planner, which may be on another thread.
import type { ProgramText } from '../gcode/lines.ts';
import { isRefused, type Finding, type Program } from '../gcode/program.ts';
import { haveSameSettings, WORK_SYSTEMS, type StartState } from '../gcode/start.ts';
import type { Pose } from '../geometry/pose.ts';
import type { Profile } from '../machine/profile.ts';
import { windowPlannerOf } from '../methods/running/method-planner.ts';
import { MethodRefusal } from '../methods/stages.ts';
import { profileForProgram } from '../planner/limits.ts';
import { Route } from '../planner/route.ts';
import type { WindowAnswer, WindowRequest } from '../planner/window.ts';
import type { BlockRequest, BlockRun } from './blocks/block.ts';
import { BlockSource } from './blocks/runs.ts';
import { footprintOf, type Footprint } from './footprint.ts';
import { messageOf } from './errors.ts';
import { outlineOf, type JobOutline } from './job/outline.ts';
import { prepareProgram } from './preflight.ts';

/** Each keeps a program of its own, so that a routine in the middle of a job, or MDI before it, leaves the job's alone. */
export type Lane = 'manual' | 'routine';

/** Without a lane, it is about the open program. */
export type PlanningRequest = { readonly lane?: Lane } &
  /** Reads and checks the program for a `load` that may follow. It leaves nothing to plan from. */
  (
    | { readonly type: 'readAhead'; readonly text: ProgramText; readonly start: StartState }
    | { readonly type: 'load'; readonly text: ProgramText; readonly start: StartState }
    /** Where the program cuts. It too leaves nothing to plan from. */
    | { readonly type: 'footprint'; readonly text: ProgramText; readonly start: StartState }
    /** No later request starts before `executed`. */
    | { readonly type: 'window'; readonly window: WindowRequest; readonly executed: number }
    /** In place of windows, for a drive that plans for itself. */
    | { readonly type: 'blocks'; readonly request: BlockRequest }
  );

export type PlanningReply =
  | { readonly type: 'read' }
  | { readonly type: 'loaded'; readonly outline: JobOutline }
  | { readonly type: 'footprint'; readonly footprint: Footprint | undefined }
  | { readonly type: 'refused'; readonly findings: readonly Finding[] }
  | { readonly type: 'window'; readonly window: WindowAnswer }
  | { readonly type: 'blocks'; readonly run: BlockRun }
  | { readonly type: 'failed'; readonly message: string };

/** Polled, so that the controller never waits and never runs between its ticks. */
export interface Pending {
  reply: PlanningReply | undefined;
}

/** Answers in the order asked. */
export interface Planner {
  ask(request: PlanningRequest): Pending;
}

export function inLane(planner: Planner, lane: Lane): Planner {
  return { ask: (request) => planner.ask({ ...request, lane }) };
}

/** To the last bit, since a check holds only for the start that it was made for. */
export function isIdenticalStart(a: StartState, b: StartState): boolean {
  const same = (p: Pose, q: Pose): boolean => p.every((value, axis) => value === q[axis]);
  return (
    haveSameSettings(a, b) &&
    same(a.position, b.position) &&
    WORK_SYSTEMS.every((system) => same(a.offsets[system], b.offsets[system]))
  );
}

/** The planner's side. As a Planner itself, it answers at once. */
export class PlanningDesk implements Planner {
  private readonly profile: Profile;
  private readonly lanes: Partial<Record<Lane, PlanningDesk>> = {};
  private loaded: { readonly route: Route; readonly planWindow: (request: WindowRequest) => WindowAnswer } | undefined;
  private lastRead: { readonly text: ProgramText; readonly start: StartState; readonly program: Program } | undefined;

  constructor(profile: Profile) {
    this.profile = profile;
  }

  ask(request: PlanningRequest): Pending {
    return { reply: this.answer(request) };
  }

  answer({ lane, ...request }: PlanningRequest): PlanningReply {
    if (lane) return (this.lanes[lane] ??= new PlanningDesk(this.profile)).answer(request);
    try {
      if (request.type === 'footprint') {
        return { type: 'footprint', footprint: footprintOf(this.read(request.text, request.start).moves) };
      }
      if (request.type === 'load') return this.load(request.text, request.start);
      if (request.type === 'readAhead') {
        this.read(request.text, request.start);
        return { type: 'read' };
      }
      if (this.loaded === undefined || this.lastRead === undefined) {
        return { type: 'failed', message: 'the planner has lost the program' };
      }
      if (request.type === 'blocks') {
        const source = new BlockSource(this.loaded.route, this.lastRead.program.moves, this.profile);
        return { type: 'blocks', run: source.run(request.request) };
      }
      this.loaded.route.forgetBefore(request.executed);
      return { type: 'window', window: this.loaded.planWindow(request.window) };
    } catch (error) {
      const place = error instanceof MethodRefusal ? `at line ${error.line}, ` : '';
      return { type: 'failed', message: place + messageOf(error) };
    }
  }

  private read(text: ProgramText, start: StartState): Program {
    this.loaded = undefined;
    if (this.lastRead?.text !== text || !isIdenticalStart(this.lastRead.start, start)) {
      // Dropped first, so that two large programs are not held at once.
      this.lastRead = undefined;
      this.lastRead = { text, start, program: prepareProgram(text, start, this.profile) };
    }
    return this.lastRead.program;
  }

  private load(text: ProgramText, start: StartState): PlanningReply {
    const program = this.read(text, start);
    if (isRefused(program.findings)) return { type: 'refused', findings: program.findings };
    const route = new Route(program, profileForProgram(this.profile, program));
    this.loaded = { route, planWindow: windowPlannerOf(program, route) };
    return { type: 'loaded', outline: outlineOf(program, start, route) };
  }
}
