// What an operator can ask of the machine. The schema is also the service's check on what a screen sends.
import { z } from 'zod';
import { MAX_RPM } from '../gcode/limits.ts';
import { DIALECTS, WORK_SYSTEMS } from '../gcode/start.ts';
import { FITTER_NAMES, INTERPOLATOR_NAMES, PAPER_NAMES, PULSE_NAMES, SCHEDULER_NAMES } from '../methods/choice.ts';
import {
  MAX_FEED_PERCENT,
  MAX_MANUAL_CHARACTERS,
  MAX_TOOL_COMMENT,
  MAX_TOOL_NUMBER,
  MAX_TOOLS,
  SPINDLE_PERCENTS,
} from './command-limits.ts';
import { probeRequestSchema } from './probing/requests.ts';

export { MAX_FEED_PERCENT };

/** X, Y, Z and A. For A, degrees take the place of mm. */
const axis = z.literal([0, 1, 2, 3]);
/** mm/s; the axis's own limit applies where that is lower. */
const speed = z.number().min(0.001);
const millimetres = z.number().min(-1e6).max(1e6);
const pose = z.tuple([millimetres, millimetres, millimetres, millimetres]).readonly();
const toolNumber = z.int().min(0).max(MAX_TOOL_NUMBER);
const tool = z.strictObject({
  number: toolNumber.min(1),
  offset: z.tuple([millimetres, millimetres, millimetres]).readonly(),
  diameter: millimetres,
  comment: z.string().max(MAX_TOOL_COMMENT),
});
const jobMethod = z.union([
  z.strictObject({ method: z.literal('optimal') }),
  z.strictObject({
    method: z.enum(PAPER_NAMES),
    fitter: z.enum(FITTER_NAMES).optional(),
    scheduler: z.enum(SCHEDULER_NAMES).optional(),
    interpolator: z.enum(INTERPOLATOR_NAMES).optional(),
    pulses: z.enum(PULSE_NAMES).optional(),
  }),
]);
const workSystem = z.enum(WORK_SYSTEMS);
const place = { line: z.int().min(1), pass: z.int().min(1).optional() };
// A program's own tools need not keep to the bounds of those that the operator types.
const storedTool = tool.extend({ number: z.int().min(0), comment: z.string() });
const stored = {
  offsets: z.record(workSystem, pose),
  rotations: z.partialRecord(workSystem, z.number()),
  tools: z.array(storedTool).readonly(),
};
const setting = z.strictObject({ ...stored, tool: z.int().min(0) });
const past = z.strictObject({
  began: setting,
  left: setting,
  probes: z.array(z.strictObject({ ...place, isTripped: z.boolean(), position: pose, restPosition: pose })).readonly(),
  toolChanges: z.array(z.strictObject({ ...place, ...stored, position: pose.optional() })).readonly(),
});
const manualText = z.string().max(MAX_MANUAL_CHARACTERS);

/** Each but `workZero` rises to the safe height first, and stays there. `workZero` goes on down to Z0, at a feed. */
export const PLACES = ['safeHeight', 'workZeroXY', 'workZero', 'park', 'toolChange'] as const;
export type Place = (typeof PLACES)[number];

export const machineCommandSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('home') }),
  /** On a machine without home switches: the tool stands at its park position. */
  z.strictObject({ type: z.literal('homeHere') }),
  z.strictObject({ type: z.literal('jogStep'), axis, distance: millimetres, speed }),
  z.strictObject({ type: z.literal('jogStart'), axis, direction: z.literal([-1, 1]), speed }),
  /** Keeps the axis's held jog going. It never starts one, so a jog that has expired needs a new press. */
  z.strictObject({ type: z.literal('jogRenew'), axis }),
  /** Without an axis, ends every jog, stepped ones too. */
  z.strictObject({ type: z.literal('jogEnd'), axis: axis.optional() }),
  /** Shifts the active work offset so that each of the axes reads `position`. */
  z.strictObject({ type: z.literal('setWorkPosition'), axes: z.array(axis).min(1).max(4), position: millimetres }),
  z.strictObject({ type: z.literal('selectWorkSystem'), workSystem: z.enum(WORK_SYSTEMS) }),
  /** `offset` is in machine coordinates, and `rotation` in degrees. */
  z.strictObject({
    type: z.literal('setWorkOffset'),
    workSystem: z.enum(WORK_SYSTEMS),
    offset: pose,
    rotation: z.number().min(-360).max(360),
  }),
  /** Takes back the last change of a work offset. A second undo makes it again. */
  z.strictObject({ type: z.literal('undoOffsetChange') }),
  /** One line of G-code. MDI keeps modes of its own, which go back to G90 in `units` after a job or a change of those. */
  z.strictObject({ type: z.literal('mdi'), text: manualText, units: z.enum(['mm', 'inch']) }),
  /** G-code that starts from G90 in mm, whatever ran before it. */
  z.strictObject({ type: z.literal('runMacro'), name: z.string().max(100), text: manualText }),
  z.strictObject({ type: z.literal('goTo'), place: z.enum(PLACES) }),
  /** Goes round the open program's cuts, above them, and comes back. */
  z.strictObject({ type: z.literal('traceOutline') }),
  z.strictObject({ type: z.literal('probe'), request: probeRequestSchema }),
  z.strictObject({ type: z.literal('followHeightMap'), enabled: z.boolean() }),
  z.strictObject({ type: z.literal('clearHeightMap') }),
  z.strictObject({
    type: z.literal('setSpindle'),
    direction: z.enum(['clockwise', 'anticlockwise']),
    rpm: z.number().positive().max(MAX_RPM),
  }),
  /** In a feed hold too; Cycle start then starts it again, and waits for it, before anything moves. */
  z.strictObject({ type: z.literal('stopSpindle') }),
  z.strictObject({ type: z.literal('setCoolant'), mist: z.boolean(), flood: z.boolean() }),
  /** Adds the tools to the table, in place of any with the same numbers. */
  z.strictObject({ type: z.literal('setTools'), tools: z.array(tool).max(MAX_TOOLS) }),
  z.strictObject({ type: z.literal('removeTool'), tool: toolNumber }),
  /** Outside a job: the operator has put this tool in; 0 for none. */
  z.strictObject({ type: z.literal('setToolInSpindle'), tool: toolNumber }),
  /**
   * The next job starts from this line; null for the top. `origin` is where the tool stood when the program last began,
   * which the controller knows by itself for a job that it has run. `pass` and `past` are those of a run to resume.
   */
  z.strictObject({
    type: z.literal('setStartLine'),
    line: z.int().min(1).nullable(),
    origin: pose.optional(),
    pass: place.pass,
    past: past.optional(),
  }),
  /** The operator has seen the way to that line. It lapses when the tool, an offset or the line changes. */
  z.strictObject({ type: z.literal('confirmApproach'), line: z.int().min(1) }),
  /** Starts the open program, or resumes it after a feed hold or a program stop. */
  z.strictObject({ type: z.literal('cycleStart') }),
  z.strictObject({ type: z.literal('feedHold') }),
  z.strictObject({ type: z.literal('stop') }),
  z.strictObject({ type: z.literal('setFeedOverride'), percent: z.number().min(0).max(MAX_FEED_PERCENT) }),
  /** A share of each rapid's top speed. At 0 the job goes on cutting, and waits before the next rapid. */
  z.strictObject({ type: z.literal('setRapidOverride'), percent: z.number().min(0).max(100) }),
  /** A share of the programmed speed, kept within the spindle's range. */
  z.strictObject({
    type: z.literal('setSpindleOverride'),
    percent: z.number().min(SPINDLE_PERCENTS.min).max(SPINDLE_PERCENTS.max),
  }),
  /** Whether a job stops after each line that moves. */
  z.strictObject({ type: z.literal('setSingleBlock'), enabled: z.boolean() }),
  /** Whether M1 pauses. */
  z.strictObject({ type: z.literal('setOptionalStop'), enabled: z.boolean() }),
  /** Whether lines that start with / are passed over. A program is read before it runs, so not during a job. */
  z.strictObject({ type: z.literal('setBlockDelete'), enabled: z.boolean() }),
  /** For the open program; null for the profile's. */
  z.strictObject({ type: z.literal('setDialect'), dialect: z.enum(DIALECTS).nullable() }),
  /** What plans the open program; null for the profile's. */
  z.strictObject({ type: z.literal('setMethod'), choice: jobMethod.nullable() }),
  /** The tool that M6 asks for is in the spindle. Nothing moves until Cycle start. */
  z.strictObject({ type: z.literal('confirmTool'), tool: z.int().min(0) }),
  /** Clears an alarm whose cause has gone. The machine must then be homed. */
  z.strictObject({ type: z.literal('resetAlarm') }),
]);

export type MachineCommand = z.infer<typeof machineCommandSchema>;
