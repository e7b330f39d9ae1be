// The connection to the board itself. Half a wiring could drive one side of a gantry, or an axis at the wrong scale, so
// whatever Fairpath cannot drive as Klipper did leaves the profile on the simulator.
import type { WrittenProfile } from '../../profile-schema.ts';
import { ProfileError, readProfile } from '../../read-profile.ts';
import { writeProfile } from '../../write-profile.ts';
import type { Report } from '../report.ts';
import type { Settings } from '../settings.ts';
import { Unwirable, WiringReader } from './wiring-reader.ts';

type Connection = Extract<WrittenProfile['connection'], { type: 'klipper' }>;
type JointMotor = Connection['motors'][number];
type Motor = NonNullable<JointMotor['secondMotor']>;

const FULL_STEPS = 200;
const PROCESSOR = /(stm32[a-z]\d\w\d|rp2(040|350)|atmega\d+p?|at90usb\d+|lpc176\d|sam[cde]\d\d|sam[34][a-z])/gi;
/** These set a driver's current or its microsteps, and Fairpath cannot. */
const FOREIGN_DRIVER = /^(tmc(?!2209)\d+ stepper_|ad5206\b|mcp4\d+|dac084)/;

function stepsPerMmOf(reader: WiringReader, section: string, microsteps: number): number {
  const distance = reader.number(section, 'rotation_distance') ?? reader.lack(section, 'rotation_distance');
  const gears = (reader.text(section, 'gear_ratio') ?? '1:1').split(',').map((pair) => pair.split(':').map(Number));
  const ratio = gears.reduce((product, [driven, driving]) => (product * driven) / driving, 1);
  if (!(ratio > 0)) reader.fail(section, 'gear_ratio', 'is not a ratio such as 80:20');
  return ((reader.number(section, 'full_steps_per_rotation') ?? FULL_STEPS) * microsteps * ratio) / distance;
}

function driverOf(reader: WiringReader, section: string, topSpeed: number): Motor['tmc2209'] {
  if (reader.text(section, 'select_pins')) reader.fail(section, 'select_pins', 'needs a multiplexer to be switched');
  return {
    uart: reader.pin(section, 'uart_pin') ?? reader.lack(section, 'uart_pin'),
    tx: reader.pin(section, 'tx_pin'),
    address: reader.number(section, 'uart_address'),
    runCurrent: reader.number(section, 'run_current') ?? reader.lack(section, 'run_current'),
    holdCurrent: reader.number(section, 'hold_current'),
    senseResistor: reader.number(section, 'sense_resistor'),
    // Fairpath has one mode for all speeds, and SpreadCycle is the one that keeps its torque.
    stealthChop: (reader.number(section, 'stealthchop_threshold') ?? 0) >= topSpeed || undefined,
  };
}

function motorOf(
  reader: WiringReader,
  settings: Settings,
  section: string,
  topSpeed: number,
): Required<Pick<JointMotor, 'microsteps'>> & JointMotor {
  const microsteps = reader.number(section, 'microsteps') ?? reader.lack(section, 'microsteps');
  const isVirtual = settings.peek(section, 'endstop_pin')?.value.includes('virtual_endstop');
  const driver = `tmc2209 ${section}`;
  return {
    step: reader.pin(section, 'step_pin') ?? reader.lack(section, 'step_pin'),
    dir: reader.pin(section, 'dir_pin') ?? reader.lack(section, 'dir_pin'),
    enable: reader.pin(section, 'enable_pin'),
    home: isVirtual ? undefined : reader.pin(section, 'endstop_pin'),
    stepsPerMm: stepsPerMmOf(reader, section, microsteps),
    microsteps: microsteps as NonNullable<JointMotor['microsteps']>,
    tmc2209: settings.hasSection(driver) ? driverOf(reader, driver, topSpeed) : undefined,
  };
}

function motorsOf(
  reader: WiringReader,
  settings: Settings,
  profile: WrittenProfile,
  sections: readonly string[],
): JointMotor[] {
  const motors = sections.map((section, joint): JointMotor => {
    const { maxVelocity, secondMotor: hasSecond } = profile.joints[joint as 0 | 1 | 2];
    const first = motorOf(reader, settings, section, maxVelocity);
    const [further, ...rest] = settings.sections.filter((name) => new RegExp(`^${section}\\d$`).test(name));
    if (further === undefined) return first;
    if (!hasSecond || rest.length > 0) reader.fail(rest[0] ?? further, '', 'is a motor that the profile does not have');
    const { stepsPerMm, microsteps, ...secondMotor } = motorOf(reader, settings, further, maxVelocity);
    if (stepsPerMm !== first.stepsPerMm || microsteps !== first.microsteps)
      reader.fail(further, '', `has other steps per mm than [${section}]`);
    return { ...first, secondMotor };
  });
  if (profile.kinematics.type !== 'hbot') return motors;
  // Klipper's motors stand at X + Y and X − Y, and Fairpath's at Y − X and Y + X. The switches stay with their axes.
  const [x, y, z] = motors;
  const reversed = y.dir.startsWith('!') ? y.dir.slice(1) : `!${y.dir}`;
  return [{ ...y, dir: reversed, home: x.home }, { ...x, home: y.home }, z];
}

/** From the port's name, or else from the file's comments, if they all name the same one. */
function processorOf(port: string, text: string): string | undefined {
  const names = new Set((port.match(PROCESSOR) ?? text.match(PROCESSOR))?.map((name) => name.toLowerCase()));
  return names.size === 1 ? [...names][0] : undefined;
}

function connectionOf(
  reader: WiringReader,
  settings: Settings,
  profile: WrittenProfile,
  sections: readonly string[],
  text: string,
): Connection {
  const foreign = settings.sections.find((section) => FOREIGN_DRIVER.test(section));
  if (foreign) reader.fail(foreign, '', 'sets up a driver, which Fairpath can do only for a TMC2209');
  if (settings.peek('mcu', 'canbus_uuid')) reader.fail('mcu', 'canbus_uuid', 'is for a CAN bus, and not a serial port');
  const port = reader.text('mcu', 'serial') ?? reader.lack('mcu', 'serial');
  const steppers = settings.sections.filter((section) => section.startsWith('stepper_'));
  const pulses = steppers.flatMap((section) => reader.number(section, 'step_pulse_duration') ?? []);
  const isProbeOnBoard = !settings.peek('probe', 'pin')?.value.includes(':');
  const connection: Connection = {
    type: 'klipper',
    port,
    baud: reader.number('mcu', 'baud'),
    mcu: processorOf(port, text),
    stepPulse: Math.max(0, ...pulses) || undefined,
    motors: motorsOf(reader, settings, profile, sections),
    probe: isProbeOnBoard ? reader.pin('probe', 'pin') : undefined,
  };
  try {
    readProfile(writeProfile({ ...profile, name: 'Imported', connection }));
  } catch (error) {
    if (!(error instanceof ProfileError)) throw error;
    throw new Unwirable(`It would be faulty: ${error.problems[0]}`);
  }
  return connection;
}

/** `sections` are the joints' steppers, and `text` is the main file's. */
export function wiringOf(
  settings: Settings,
  report: Report,
  profile: WrittenProfile,
  sections: readonly string[],
  text: string,
): Connection | undefined {
  const reader = new WiringReader(settings);
  let connection: Connection;
  try {
    connection = connectionOf(reader, settings, profile, sections, text);
  } catch (error) {
    if (!(error instanceof Unwirable)) throw error;
    const step = 'So this profile runs on the simulator. To drive the board, enter its wiring under Connection.';
    report.leave("The board's wiring", `${error.message}. ${step}`);
    return undefined;
  }
  reader.commit();
  const unwired = 'No emergency stop, limit switch or spindle is wired: add them under Wiring.';
  report.assume(
    'Connection',
    `The profile drives the real board, once Klipper's host is stopped. ${unwired}`,
    '[mcu] serial',
  );
  if (!connection.mcu) {
    report.assume(
      'Processor',
      'The file does not tell which it is, so speeds suit a 16 MHz AVR. Name it under Connection.',
    );
  }
  const fixed = settings.sections.filter((section) => /^(static_digital_output|output_pin)\b/.test(section));
  if (fixed.length > 0) {
    const warning =
      "Fairpath leaves them alone. If any sets a driver's current or microsteps, the motors will run wrongly.";
    report.assume('Fixed outputs', warning, ...fixed.map((section) => `[${section}]`));
  }
  return connection;
}
