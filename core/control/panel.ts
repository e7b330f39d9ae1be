// What each of the operator's commands does, once the situation has been found to allow it.
import type { StartState } from '../gcode/start.ts';
import type { MachineCommand } from './commands.ts';
import type { ControllerOptions } from './controller-options.ts';
import type { Cycle, CycleOrder } from './cycle/cycle.ts';
import type { Ending } from './cycle/execution.ts';
import type { JobSettings } from './job/job.ts';
import { Machine } from './machine.ts';
import { Memory } from './memory.ts';
import { OpenProgram } from './open-program.ts';
import { outputsOnIn, outputStateOf } from './output-state.ts';
import { probingRoutine } from './probing/routines.ts';
import { goTo } from './routines/moves.ts';
import { traceOutline } from './routines/trace-outline.ts';
import { SpindleControl } from './spindle-control.ts';
import type { ControlEvent } from './status.ts';
import { trajectoryMotion } from './trajectory-motion.ts';
import { startStateOf } from './work-state.ts';

/** Text that it returns is the reason for a refusal. */
type Handler<Command> = (command: Command) => unknown;
type Handlers = { readonly [Type in MachineCommand['type']]: Handler<Extract<MachineCommand, { type: Type }>> };

const FRESH_MODES = { mm: 'G21 G90', inch: 'G20 G90' };

export class Panel {
  readonly machine: Machine;
  readonly program = new OpenProgram();
  /** MDI's own, so that no program's can leak into it. */
  mdi: { readonly units: 'mm' | 'inch'; readonly modes?: string } | undefined;
  private readonly settings: JobSettings = {
    feedPercent: 100,
    rapidPercent: 100,
    spindlePercent: 100,
    optionalStop: false,
    singleBlock: false,
  };
  private readonly handlers: Handlers;
  private readonly tell: (event: ControlEvent) => void;

  constructor({ profile, drive, planner, workState, homed = false, onEvent }: ControllerOptions) {
    const memory = new Memory(workState, profile.tools ?? []);
    const spindle = new SpindleControl(drive, profile.spindle);
    const motion = 'motion' in drive ? drive.motion : trajectoryMotion(drive, profile);
    this.tell = onEvent;
    this.machine = new Machine({ profile, drive, motion, planner, memory, spindle, settings: this.settings }, homed, {
      onEvent: (event) => this.note(event),
      onCycleEnd: (cycle, ending) => this.noteEnd(cycle, ending),
    });
    this.handlers = this.makeHandlers();
  }

  /** Returns the reason if the command is refused after all. */
  obey(command: MachineCommand): string | undefined {
    const result = (this.handlers[command.type] as Handler<MachineCommand>)(command);
    return typeof result === 'string' ? result : undefined;
  }

  /** What the open program would be read from now. */
  startState(): StartState {
    const { parts } = this.machine;
    const state = { ...parts.memory.workState, ...this.program.choices, outputsOn: outputsOnIn(parts) };
    return startStateOf(state, parts.toolPosition(), parts.profile);
  }

  private makeHandlers(): Handlers {
    const { machine, program, settings } = this;
    const { memory, planner, spindle, drive, toolPosition } = machine.parts;
    const { zeros } = memory;
    return {
      home: () => machine.home(),
      homeHere: () => machine.homeHere(),
      jogStep: ({ axis, distance, speed }) => machine.jogger().step(axis, distance, speed),
      jogStart: ({ axis, direction, speed }) => machine.jogger().start(axis, direction, speed),
      jogRenew: ({ axis }) => machine.activeJogger?.renew(axis),
      jogEnd: ({ axis }) => machine.activeJogger?.end(axis),
      mdi: ({ text, units }) => {
        if (/[\r\n]/.test(text.trim())) return 'MDI takes one line at a time. Make a macro of several.';
        if (this.mdi?.units !== units) this.mdi = { units };
        return this.runManual({ kind: 'mdi', name: text.trim() }, text, this.mdi.modes ?? FRESH_MODES[units]);
      },
      runMacro: ({ name, text }) => this.runManual({ kind: 'macro', name }, text, FRESH_MODES.mm),
      goTo: ({ place }) => machine.startRoutine((context) => goTo(place, context)),
      traceOutline: () => {
        const start = { ...this.startState(), restart: undefined };
        const footprint = planner.ask({ type: 'footprint', text: program.text ?? '', start });
        return machine.startRoutine((context) => traceOutline(footprint, context));
      },
      probe: ({ request }) => {
        if (machine.cycle && request.routine === 'heightMap') return 'A job keeps the height map that it began with.';
        const setsZ = request.routine === 'zPlate' || ('top' in request && request.top !== undefined);
        const refusal = setsZ && machine.refusalOfZeroingZ();
        if (refusal) return refusal;
        memory.probeReport = undefined;
        return machine.startRoutine((context) => probingRoutine(request, context));
      },
      cycleStart: () => {
        if (machine.cycle) return machine.resumeCycle();
        return machine.startCycle({ text: program.text ?? '', start: this.startState() });
      },
      confirmTool: ({ tool }) => {
        if (!machine.cycle?.job?.confirmTool(tool)) return 'The job asks for another tool.';
        return void (memory.tool = tool);
      },
      feedHold: () => machine.hold('Feed hold was pressed'),
      stop: () => machine.stop('stopped', 'Stopped by the operator'),
      resetAlarm: () => machine.resetAlarm(),

      setSpindle: ({ direction, rpm }) => {
        machine.leaveCycle();
        return spindle.refusalOf(rpm) ?? spindle.set({ direction, rpm });
      },
      stopSpindle: () => {
        machine.leaveCycle();
        spindle.stop();
      },
      setCoolant: ({ mist, flood }) => {
        machine.leaveCycle();
        drive.setOutputs({ coolant: { mist, flood } });
      },

      setFeedOverride: ({ percent }) => void (settings.feedPercent = percent),
      setRapidOverride: ({ percent }) => void (settings.rapidPercent = percent),
      setSpindleOverride: ({ percent }) => void (settings.spindlePercent = percent),
      setOptionalStop: ({ enabled }) => void (settings.optionalStop = enabled),
      setSingleBlock: ({ enabled }) => void (settings.singleBlock = enabled),
      setBlockDelete: ({ enabled }) => program.choose({ blockDelete: enabled }),
      setDialect: ({ dialect }) => program.choose({ dialect: dialect ?? undefined }),
      setMethod: ({ choice }) => program.choose({ method: choice ?? undefined }),
      setStartLine: ({ line, ...resumed }) => program.startFrom(line, resumed, toolPosition()),
      confirmApproach: ({ line }) => program.confirmApproach(line, this.startState()),

      setWorkPosition: ({ axes, position }) => {
        const refusal = axes.includes(2) && machine.refusalOfZeroingZ();
        if (refusal) return refusal;
        machine.leaveCycle();
        const tip = machine.tipOf(toolPosition());
        zeros.setPosition(machine.workSystem(drive.read().time), axes, position, tip);
        return axes.includes(2) && machine.noteZeroOfZ(tip[0], tip[1]);
      },
      setWorkOffset: ({ workSystem, offset, rotation }) => {
        machine.leaveCycle();
        zeros.setOffset(workSystem, offset, rotation);
      },
      undoOffsetChange: () => {
        machine.leaveCycle();
        memory.undoOffsetChange();
      },
      selectWorkSystem: ({ workSystem }) => void (zeros.workSystem = workSystem),
      setTools: ({ tools }) => {
        machine.leaveCycle();
        return memory.setTools(tools);
      },
      removeTool: ({ tool }) => memory.removeTool(tool),
      setToolInSpindle: ({ tool }) => memory.declareTool(tool),
      followHeightMap: ({ enabled }) => void (memory.followsHeightMap = enabled),
      clearHeightMap: () => void ([memory.heightMap, memory.followsHeightMap] = [undefined, false]),
    };
  }

  /** It is read in the profile's dialect, and follows no height map. */
  private runManual(manual: CycleOrder['manual'], text: string, modes: string): void {
    const { parts } = this.machine;
    const own = { dialect: undefined, manual: { modes, ...outputStateOf(parts) } };
    this.machine.startCycle({ text, manual, start: { ...this.startState(), ...own } });
  }

  private note(event: ControlEvent): void {
    if (event.type === 'jobStarted') {
      this.program.noteStart(event.start);
      this.mdi = undefined;
    }
    this.tell(event);
  }

  private noteEnd({ manual, job }: Cycle, ending: Ending): void {
    if (ending.kind !== 'ran') return;
    const { result } = ending;
    if (!manual) {
      this.program.noteEnd(result);
      return this.tell({ type: 'jobEnded', result });
    }
    const end = job?.manualEnd;
    if (result.outcome !== 'finished' || !end) return;
    this.machine.parts.memory.zeros.workSystem = end.workSystem;
    if (manual.kind === 'mdi' && this.mdi) this.mdi = { ...this.mdi, modes: end.modes };
  }
}
