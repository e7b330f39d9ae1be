// The groups of the form's Connection section for an EtherCAT bus: its port, its timing and its devices.
import { BUS_PERIODS, MAX_DEVICES, MAX_STARTUP_WRITES } from '../../../core/machine/connection/ethercat.ts';
import { DEVICES, devicesOf, freeDeviceName, type WrittenDevice } from './ethercat-devices.ts';
import { figure, type Group, type Row, type Typed } from './layout.ts';

const SIZES = [1, 2, 4].map((bytes) => [bytes, String(bytes)] as const);

function startupRow(path: string, place: number): Row {
  return {
    title: `SDO ${place + 1}`,
    path,
    isRemovable: true,
    fields: [
      { kind: 'index', path: `${path}.index`, label: 'Index' },
      { kind: 'whole', path: `${path}.subindex`, label: 'Subindex', otherwise: '0' },
      { kind: 'choice', path: `${path}.bytes`, label: 'Bytes', choices: SIZES },
      { kind: 'whole', path: `${path}.value`, label: 'Value' },
    ],
  };
}

function deviceGroup({ startup = [] }: WrittenDevice, place: number): Group {
  const path = `${DEVICES}[${place}]`;
  return {
    title: `Device ${place + 1}`,
    path,
    entry: { action: 'Remove' },
    inThrees: true,
    fields: [
      { kind: 'deviceName', path: `${path}.name`, label: 'Name' },
      { kind: 'whole', path: `${path}.vendor`, label: 'Vendor ID' },
      { kind: 'whole', path: `${path}.product`, label: 'Product code' },
    ],
    table: { kind: 'startup', rows: startup.map((_, index) => startupRow(`${path}.startup[${index}]`, index)) },
    addition:
      startup.length < MAX_STARTUP_WRITES
        ? { action: 'Add a start-up SDO', path: `${path}.startup[${startup.length}]`, value: {} }
        : undefined,
  };
}

export function busGroups({ written }: Typed): Group[] {
  const devices = devicesOf(written);
  const periods = BUS_PERIODS.map((period) => [period, `${period * 1000} ms`] as const);
  const next = { path: `${DEVICES}[${devices.length}]`, value: { name: freeDeviceName('', devices) } };
  return [
    {
      title: 'Bus',
      fields: [{ kind: 'interface', path: 'connection.interface', label: 'Network port' }],
      tool: 'scan',
    },
    {
      title: 'Devices',
      note:
        'Everything on the bus, in the order of the cable. A start-up SDO is a setting that is written to its device ' +
        "at every connection, such as a drive's homing method. Write a hexadecimal number as 0x1F.",
      path: DEVICES,
      addition: devices.length < MAX_DEVICES ? { action: 'Add a device', ...next } : undefined,
      fields: [],
    },
    ...devices.map(deviceGroup),
    {
      title: 'Timing',
      inThrees: true,
      fields: [
        {
          kind: 'choice',
          path: 'period',
          label: 'Period',
          choices: periods,
          hint: 'Each drive gets a new position this often. Begin with 1 ms.',
        },
        figure('connection.maxMissedCycles', 'Missed cycles allowed', 'plain', {
          otherwise: 3,
          hint: 'In a row. One more is an alarm.',
        }),
        figure('connection.watchdog', 'Watchdog', 'milliseconds', {
          otherwise: 0.05,
          hint: 'A device that hears nothing for so long switches itself off.',
        }),
      ],
    },
  ];
}
