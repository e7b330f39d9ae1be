import { VirtualClock } from '../control/clock.ts';
import { Controller } from '../control/controller.ts';
import { PlanningDesk, type Planner } from '../control/planning.ts';
import { isWaitOver } from '../control/job/stages.ts';
import type { ControlEvent, JobResult, MachineStatus } from '../control/status.ts';
import { FRESH_WORK_STATE } from '../control/work-state.ts';
import { Simulator, type SimulatorOptions } from '../drives/simulator/simulator.ts';
import { plansForItself } from '../machine/connection/connection.ts';
import { kinematicsOf } from '../machine/kinematics/index.ts';
import { Refusal } from './errors.ts';
import type { OfflineJob, TimedAction } from './inputs.ts';
import { printReport, type OutputOptions } from './report.ts';
import { SetpointFile } from './setpoint-file.ts';

const NOT_THE_BOARD = "the simulator runs Fairpath's own trajectory; fairpath plan gives the GRBL board's time";

export interface RunOptions extends OutputOptions {
  readonly actions: readonly TimedAction[];
  /** The machine Z of a flat surface for the probe to touch, in place of the simulator's plate. */
  readonly surface?: number;
}

/** Why a job in this state would wait for ever, unless an action is still to come. */
function deadlockOf({ state, job }: MachineStatus): string | undefined {
  if (state === 'held') return 'the job is held and no --at SECONDS:resume follows';
  if (job?.waitingFor === 'rapidOverride') return 'rapids are at 0 % and no --at SECONDS:rapid=PERCENT follows';
  return job?.waitingFor === 'override' ? 'the feed is at 0 % and no --at SECONDS:feed=PERCENT follows' : undefined;
}

function plateUpTo(surface: number | undefined): SimulatorOptions['touchPlate'] {
  if (surface === undefined) return undefined;
  return { min: [-Infinity, -Infinity, -Infinity], max: [Infinity, Infinity, surface] };
}

/** Answers every program stop and tool change at once. Returns the status after that. */
function confirmPrompts(controller: Controller): MachineStatus {
  for (;;) {
    const status = controller.status();
    const tool = status.state === 'toolChange' ? status.job?.toolChange?.tool : undefined;
    if (tool !== undefined) controller.command({ type: 'confirmTool', tool });
    else if (status.state === 'paused') controller.command({ type: 'cycleStart' });
    else return status;
  }
}

export function run(job: OfflineJob, options: RunOptions): void {
  const { start } = job;
  if (plansForItself(job.profile.connection)) process.stderr.write(`warning: ${NOT_THE_BOARD}\n`);
  // A length measured on the simulator would be made up, so the table's stands.
  const profile = { ...job.profile, tools: start.tools ?? job.profile.tools, toolSetter: undefined };
  const file = options.setpoints === undefined ? undefined : new SetpointFile(options.setpoints, profile);
  const clock = new VirtualClock(profile.period);
  const position = kinematicsOf(profile).toJoints(start.position);
  // Written outside the controller's tick, which would take a full disk for a fault of the machine.
  const rows: Parameters<SetpointFile['add']>[] = [[position, 0]];
  const drive = new Simulator(profile, clock, {
    position,
    homed: true,
    touchPlate: plateUpTo(options.surface),
    onSetpoint: (...row) => rows.push(row),
  });

  let planningTime = 0;
  const desk = new PlanningDesk(profile);
  const planner: Planner = {
    ask(request) {
      const since = performance.now();
      const pending = desk.ask(request);
      planningTime += (performance.now() - since) / 1000;
      return pending;
    },
  };
  let result: JobResult | undefined;
  function onEvent(event: ControlEvent): void {
    if (event.type === 'jobEnded') result = event.result;
    if (event.type !== 'message') return;
    // A control character would be a command to the terminal.
    process.stderr.write(
      `${job.file}:${job.lineInFile(event.line)}: message: ${event.text.replace(/\p{Cc}/gu, ' ')}\n`,
    );
  }
  const { offsets, workSystem, rotations = {}, tool = 0, dialect, blockDelete = false } = start;
  const workState = { ...FRESH_WORK_STATE, offsets, workSystem, rotations, tool };
  const controller = new Controller({ workState, profile, drive, planner, homed: true, onEvent });
  controller.loadProgram(job.text, dialect);
  controller.command({ type: 'setBlockDelete', enabled: blockDelete });
  controller.command({ type: 'setMethod', choice: start.method ?? null });
  controller.command({ type: 'cycleStart' });

  const actions = options.actions.toSorted((a, b) => a.seconds - b.seconds);
  let failure: string | undefined;
  let wasProbing = false;
  for (; ; clock.advance()) {
    controller.tick();
    while (result === undefined && actions.length > 0 && isWaitOver(clock.now(), 0, actions[0].seconds)) {
      // Like an operator, a resume waits until the braking has ended.
      if (actions[0].command.type === 'cycleStart' && controller.status().state === 'holding') break;
      const [{ seconds, command }] = actions.splice(0, 1);
      if (controller.command(command)) process.stderr.write(`warning: nothing was held at ${seconds} s to resume\n`);
    }
    const status = confirmPrompts(controller);
    for (const row of rows.splice(0)) file?.add(...row);
    if (result !== undefined || status.job === undefined) {
      const hint = wasProbing && options.surface === undefined ? '; give it something to touch with --surface Z' : '';
      failure =
        result === undefined
          ? status.notice
          : result.reason && `${job.lineInFile(result.line)}: ${result.reason}${hint}`;
      break;
    }
    wasProbing = status.job.isProbing;
    const deadlock = actions.length === 0 ? deadlockOf(status) : undefined;
    if (deadlock !== undefined) {
      failure = `${job.lineInFile(status.job.line)}: ${deadlock}`;
      break;
    }
  }
  file?.close();
  if (result === undefined || failure !== undefined) throw new Refusal(`${job.file}:${failure}`);
  for (const { seconds } of actions)
    process.stderr.write(`warning: the job had ended before the action at ${seconds} s\n`);
  const method = job.program.method?.method;
  printReport({ cycleTime: result.elapsed, planningTime, fallbacks: result.fallbacks, method }, options);
}
