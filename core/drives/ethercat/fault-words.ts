// The bridge's faults in the operator's words, with no last full stop. The controller adds the step back to work.
import type { RealTime } from '../../control/bus-status.ts';
import { ROTARY } from '../../geometry/pose.ts';
import type { WiredServo } from '../../machine/connection/ethercat-wiring.ts';
import { OPTIONAL_OBJECTS } from '../../machine/connection/ethercat.ts';
import { hexadecimal } from '../../machine/connection/hexadecimal.ts';
import { slidesOf } from '../../machine/slides.ts';
import { describeDriveCode, describeStatusCode } from './codes.ts';
import { endOf, type Wiring } from './configuration.ts';
import { SILENCE_SECONDS, type Fault, type Identity } from './protocol.ts';

const TOO_BUSY = 'Close other programs on this computer';

export type FoundDevice = Identity & { readonly name: string };

export interface Circumstances {
  readonly wiring: Wiring;
  readonly bridgePath: string;
  readonly found: readonly FoundDevice[];
}

function setcapCommand(bridgePath: string): string {
  const quoted = /^[\w./-]+$/.test(bridgePath) ? bridgePath : `'${bridgePath.replaceAll("'", `'\\''`)}'`;
  return `sudo setcap cap_net_raw,cap_sys_nice,cap_ipc_lock+ep ${quoted}`;
}

export function remarksOn(realTime: RealTime | undefined, bridgePath: string): string[] {
  if (realTime === undefined || realTime.isLockStep) return [];
  const lacks = [!realTime.hasPriority && 'real-time priority', !realTime.hasLockedMemory && 'locked memory'];
  const lacking = lacks.filter(Boolean).join(' and no ');
  return [
    lacking &&
      `The bridge has no ${lacking}, so a busy computer can end a job in an alarm. Run "${setcapCommand(bridgePath)}".`,
    realTime.hasRealTimeKernel
      ? ''
      : 'This is no real-time kernel (PREEMPT_RT), so a late cycle can end a job in an alarm.',
  ].filter(Boolean);
}

/** For the faults that need no profile, which are all that a scan can have. */
export function describeSetupFault({ cause, code = 0, detail }: Fault, port: string, bridgePath: string): string {
  switch (cause) {
    case 'version':
    case 'badMessage':
      return `The EtherCAT bridge did not understand Fairpath (${detail ?? cause}). Reinstall Fairpath, or build its bridge again`;
    case 'noInterface':
      return `This computer has no network port named ${port}, or it is down. "ip link" lists them, and "sudo ip link set ${port} up" brings it up`;
    case 'noPermission':
      return `The EtherCAT bridge is not allowed to send raw frames. Run "${setcapCommand(bridgePath)}" in a terminal`;
    case 'interfaceBusy':
      return `Another EtherCAT bridge is using ${port}. End the Fairpath that it belongs to`;
    case 'noDevices':
      return `Nothing answers on ${port}${detail ? ` (${detail})` : ''}. Check the cable to the first device's IN socket, and its power`;
    case 'framesLost':
      return `The bus has stopped answering${code > 1 ? ` (${code} frames in a row were lost)` : ''}. Check the cable on ${port}, and the devices' power`;
    default:
      return `The bus on ${port} could not be set up: ${detail ?? cause}`;
  }
}

export function describeLimit({ inputs, profile }: Wiring, input: number): string {
  const { servo } = inputs[input];
  const slide = slidesOf(profile)[servo?.joint ?? 0];
  const name = servo?.isSecond ? servo.name : slide.name;
  return `${name} ran on to its ${endOf(inputs[input]) > 0 ? 'upper' : 'lower'} limit switch`;
}

export function describeFault(fault: Fault, { wiring, bridgePath, found }: Circumstances): string {
  const { cause, device, joint, input = 0, code = 0, detail } = fault;
  const { connection, profile, servos } = wiring;
  const expected = device === undefined ? undefined : connection.devices[device];
  const servo = servos.find((wired) => wired.device === expected?.name);
  const place = `device ${(device ?? 0) + 1} on the bus`;
  const who = servo ? `${servo.name}'s drive` : expected ? `The device "${expected.name}"` : 'A device';
  const moved = joint === undefined ? 'a joint' : profile.joints[joint].name;
  const braked = 'so the bridge braked the machine';
  switch (cause) {
    case 'deviceCount':
      return `The bus has ${found.length} ${found.length === 1 ? 'device' : 'devices'}, and the profile lists ${connection.devices.length}. Check each cable and each device's power, or scan the bus again`;
    case 'identity':
      return `${who}, ${place}, should be ${describeIdentity(expected)}, but is ${describeIdentity(found[device ?? 0])}. Check the order of the cables, or scan the bus again`;
    case 'setup':
      return expected
        ? `${who} could not be set up: ${detail}${code ? ` (status ${describeStatusCode(code)})` : ''}${hintOnOptionalObject(servo, detail)}`
        : describeSetupFault(fault, connection.interface, bridgePath);
    case 'lateCycles':
      return `This computer held the EtherCAT bridge up for ${code} cycles in a row. Give it a real-time kernel and priority, or lengthen the period`;
    case 'staleReply':
      return `An old frame came back on ${connection.interface}. Nothing but the bus may be on that port: remove any network switch. A port that holds frames back does this too: run "sudo ethtool -C ${connection.interface} rx-usecs 0"`;
    case 'workingCounter':
      return expected
        ? `${who}, ${place}, no longer answers. Check its power, and the cable that leads to it`
        : "A device no longer takes its data. Check the cables and the devices' power";
    case 'leftOp':
      return `${who} has stopped taking commands from the bus (status ${describeStatusCode(code)}). Check its display and its cable`;
    case 'emergencyStop':
      return 'The emergency stop was pressed';
    case 'limitSwitch':
      return describeLimit(wiring, input);
    case 'driveFault':
      return `${who} has a fault${code ? ` (${describeDriveCode(code)})` : '; its display tells which'}`;
    case 'driveDisabled':
      return `${who} has stopped following its setpoints (statusword ${hexadecimal(code)}); check its power, its own limits and its safe torque off`;
    case 'cannotEnable':
      return `${who} cannot be enabled (statusword ${hexadecimal(code)}); check its mains power and its safe torque off`;
    case 'followingError':
      return `${servo?.name ?? 'A motor'} was more than ${servo?.maxFollowingError} ${servo?.joint === ROTARY ? 'degrees' : 'mm'} from its setpoint (following error); look for a jam, or lower its limits`;
    case 'homingFailed':
      return `${who} could not home itself; check its switch, and its homing method (0x6098)`;
    case 'probeNotLatched':
      return `The probe tripped, but ${who.replace(/^The/, 'the')} stored no position; wire the probe to its touch probe 1, or switch "Latched by the drives" off`;
    case 'silence':
      return `Fairpath was silent for over ${SILENCE_SECONDS} s, ${braked}. ${TOO_BUSY}`;
    case 'underrun':
    case 'lateSpan':
      return `Fairpath sent the motion too late, ${braked}. ${TOO_BUSY}`;
    case 'spanJump':
      return `Fairpath's motion would have made ${moved} jump, ${braked}`;
    case 'spanLimit':
      return `Fairpath's motion would have taken ${moved} beyond its ${detail} limit, ${braked}`;
    case 'overflow':
      return `Fairpath sent more than the bridge can hold, ${braked}`;
    case 'badOrder':
      return `Fairpath gave an order that could not be carried out (${detail}), ${braked}`;
    case 'version':
    case 'badMessage':
    case 'noInterface':
    case 'noPermission':
    case 'interfaceBusy':
    case 'noDevices':
    case 'framesLost':
      return describeSetupFault(fault, connection.interface, bridgePath);
  }
}

function hintOnOptionalObject(servo: WiredServo | undefined, detail = ''): string {
  const object = OPTIONAL_OBJECTS.map((index) => hexadecimal(index)).find((name) => detail.includes(name));
  return servo && object ? `. If the drive lacks that object, add "${object}" to ${servo.field}.without` : '';
}

function describeIdentity(identity: Identity | undefined): string {
  return identity
    ? `vendor ${hexadecimal(identity.vendor, 8)} product ${hexadecimal(identity.product, 8)}`
    : 'something else';
}
