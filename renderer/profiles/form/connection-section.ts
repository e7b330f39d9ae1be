// The form's section on what the machine is connected through. Each kind of connection adds its own groups.
import { GRBL_PLANNER_DEFAULTS } from '../../../core/machine/connection/grbl.ts';
import { CONNECTION_NAMES, connectionKindOf, NO_JERK_LIMIT, type ConnectionKind } from '../connection/kinds.ts';
import { busGroups } from './ethercat-bus.ts';
import { figure, type Group, type Section, type Typed } from './layout.ts';

export const CONNECTION = 'Connection';

function portGroup(defaultBaud: number): Group {
  return {
    title: 'Serial port',
    fields: [
      { kind: 'port', path: 'connection.port', label: 'Port' },
      figure('connection.baud', 'Baud rate', 'plain', { otherwise: defaultBaud }),
    ],
    tool: 'test',
  };
}

const { junctionDeviation, arcTolerance, plannerBlocks } = GRBL_PLANNER_DEFAULTS;

const KINDS: Record<ConnectionKind, { readonly note: string; readonly groups: readonly Group[] }> = {
  simulator: { note: 'No real machine moves. A profile that is saved like this keeps no port or wiring.', groups: [] },
  klipper: {
    note: "A stepper board with Klipper's firmware, which runs Fairpath's motion step for step. Its pins go under Wiring.",
    groups: [
      portGroup(250_000),
      {
        title: 'Steps',
        inThrees: true,
        fields: [
          {
            kind: 'text',
            path: 'connection.mcu',
            label: 'Processor',
            isOptional: true,
            otherwise: 'A 16 MHz AVR',
            hint: 'It sets the highest step rate. The test fills it in.',
          },
          figure('connection.stepPulse', 'Step pulse', 'microseconds', {
            otherwise: 2e-6,
            hint: 'Most external drivers need 5.',
          }),
        ],
      },
    ],
  },
  ethercat: {
    note: 'Servo drives on a network port of their own. Scan the bus here, then give each axis its drive under Wiring.',
    groups: [],
  },
  grbl: {
    note: `Grbl 1.1, grblHAL or FluidNC. ${NO_JERK_LIMIT}`,
    groups: [
      portGroup(115_200),
      {
        title: "The board's planner",
        note: 'These serve only the time estimate. They come with the figures that you take from the board.',
        inThrees: true,
        fields: [
          figure('connection.junctionDeviation', 'Junction deviation, $11', 'linear.position', {
            otherwise: junctionDeviation,
          }),
          figure('connection.arcTolerance', 'Arc tolerance, $12', 'linear.position', { otherwise: arcTolerance }),
          figure('connection.plannerBlocks', 'Planner blocks', 'plain', { otherwise: plannerBlocks }),
        ],
      },
    ],
  },
};

export function connectionSection(typed: Typed): Section {
  const { written } = typed;
  const { note, groups } = KINDS[connectionKindOf(written)];
  const choices = Object.entries(CONNECTION_NAMES);
  return {
    title: CONNECTION,
    intro: 'A real machine needs an emergency stop that is wired to cut the power. No software can stand in for it.',
    groups: [
      {
        title: 'Drive',
        note,
        path: 'connection',
        fields: [
          { kind: 'choice', path: 'connection.type', label: 'Connected through', choices, otherwise: 'simulator' },
        ],
      },
      ...groups,
      ...(written.connection?.type === 'ethercat' ? busGroups(typed) : []),
    ],
  };
}
