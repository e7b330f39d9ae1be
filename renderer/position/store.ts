import { defineStore } from 'pinia';
import { computed } from 'vue';
import { POSE_AXES, POSE_AXIS_NAMES, type Pose, type PoseAxis } from '../../core/geometry/pose.ts';
import { AXES } from '../../core/geometry/vector.ts';
import { parkedTool } from '../../core/machine/slides.ts';
import { useMessageStore } from '../app/message-store.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';

const UNKNOWN = '–.–––';
const SAME_MM = 1e-6;

export const usePositionStore = defineStore('position', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const messages = useMessageStore();
  const units = useUnitsStore();

  const known = computed(() => machine.status?.homed === true);
  const rotaryInDoubt = computed(() => known.value && machine.status?.rotaryZeroInDoubt === true);
  const workSystem = computed(() => machine.status?.workSystem);
  /** Degrees about Z. */
  const rotation = computed(() => (workSystem.value && machine.status?.rotations[workSystem.value]) ?? 0);
  const workFigures = computed(() => figuresOf(machine.status?.workPosition));
  const machineFigures = computed(() => figuresOf(machine.status?.machinePosition));
  /** That of the tool in the spindle, if work Z allows for it: a program may have left out G43. */
  const toolLength = computed(() => {
    if (!machine.status) return 0;
    const { machinePosition, workPosition, offsets, workSystem, toolLength } = machine.status;
    const allowance = machinePosition[2] - offsets[workSystem][2] - workPosition[2];
    return machine.profile?.automaticToolLength || Math.abs(allowance - toolLength) < SAME_MM ? toolLength : 0;
  });
  /** In words. */
  const parkPosition = computed(() =>
    machine.profile ? `machine ${describe(parkedTool(machine.profile, 0), AXES)} ${units.lengthUnit}` : '',
  );

  function figuresOf(position: Pose | undefined): string[] {
    return POSE_AXES.map((axis) => (known.value && position ? units.formatAxis(axis, position[axis]) : UNKNOWN));
  }

  /** As "X1.000 Y2.000 Z3.000". */
  function describe(pose: Pose, axes: readonly PoseAxis[] = machine.axes): string {
    return axes.map((axis) => `${POSE_AXIS_NAMES[axis]}${units.formatAxis(axis, pose[axis])}`).join(' ');
  }

  async function setWorkPosition(axes: readonly PoseAxis[], position: number): Promise<void> {
    // Told afterwards, so that a zero lost to a stray touch is noticed.
    const before = machine.status && describe(machine.status.workPosition, axes);
    if (await connection.send({ type: 'setWorkPosition', axes: [...axes], position })) {
      messages.show('note', `${workSystem.value} changed. Before, it read ${before}.`);
    }
  }

  async function undo(): Promise<void> {
    const earlier = machine.status?.offsetUndo;
    if (earlier && (await connection.send({ type: 'undoOffsetChange' }))) {
      const place = describe(earlier.offset);
      messages.show('note', `The zero of ${earlier.workSystem} is back at machine ${place}. Undo again to redo.`);
    }
  }

  return {
    known,
    rotaryInDoubt,
    workSystem,
    rotation,
    workFigures,
    machineFigures,
    toolLength,
    parkPosition,
    describe,
    setWorkPosition,
    undo,
  };
});
