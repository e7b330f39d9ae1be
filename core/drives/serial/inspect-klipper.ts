// Klipper's firmware reads only pins that it has been configured with, and only a restart takes a configuration away.
// So the switches are read on a board that has none, as inputs alone, and the board is restarted to be as it was found.
import type { Clock } from '../../control/clock.ts';
import { parsePin } from '../../machine/connection/klipper-pin.ts';
import type { ConnectionTest, TestOrder } from '../../service/protocol/ports.ts';
import { ProtocolError } from '../klipper/protocol/errors.ts';
import { Mcu } from '../klipper/protocol/mcu.ts';
import type { Query } from '../klipper/protocol/queries.ts';
import type { Inspection } from './inspection.ts';
import type { OpenLine } from './line.ts';

type Steps<Result> = Generator<undefined, Result, undefined>;
type Inputs = NonNullable<TestOrder['inputs']>;

const CONFIGURED =
  'The board holds a configuration, which a test leaves alone, so its switches were not read. Switch it off and on, and test again.';
const NO_RESET =
  'This board cannot restart itself, so its switches were not read. They show once the machine is in use.';
const NO_PINS = 'The profile names no input pins, so no switches were read.';

function* until(mcu: Mcu, isDone: () => boolean): Steps<void> {
  for (; ; yield) {
    mcu.poll();
    if (mcu.state.name === 'lost') throw new ProtocolError(mcu.state.reason);
    if (isDone()) return;
  }
}

function* answerTo<Fields>(mcu: Mcu, query: Query<Fields>): Steps<Fields> {
  yield* until(mcu, () => query.answer !== undefined || query.refusal !== undefined);
  if (query.answer === undefined) throw new ProtocolError(`The board has shut down (${query.refusal})`);
  return query.answer;
}

function* readSwitches(mcu: Mcu, inputs: Inputs): Steps<ConnectionTest['switches']> {
  const pins = inputs.map(({ pin }) => parsePin(pin));
  const switches = [];
  try {
    mcu.send('allocate_oids', { count: pins.length });
    pins.forEach(({ name, pull }, oid) => mcu.send('config_endstop', { oid, pin: name, pull_up: pull }));
    mcu.send('finalize_config', { crc: 0 });
    for (const [oid, { name }] of inputs.entries()) {
      const state = yield* answerTo(mcu, mcu.query('endstop_query_state', { oid }, 'endstop_state'));
      switches.push({ name, isActive: Boolean(state.pin_value) !== pins[oid].isInverted });
    }
  } finally {
    mcu.restart();
    yield* until(mcu, () => mcu.state.name === 'ready');
  }
  return switches;
}

export function* inspectKlipper({ inputs = [] }: TestOrder, clock: Clock, openLine: OpenLine): Inspection {
  const mcu = new Mcu(openLine, clock);
  try {
    yield* until(mcu, () => mcu.state.name === 'ready');
    const { dictionary } = mcu;
    const processor = dictionary.optionalConstant('MCU')?.toString();
    const firmware = `Klipper ${dictionary.version} on ${processor ?? 'a board'}`;
    const strays = inputs.filter(({ pin }) => !dictionary.enumeration('pin').has(parsePin(pin).name));
    const remarks = strays.map(({ name, pin }) => `${name}: this board has no pin ${parsePin(pin).name}.`);
    const known = inputs.filter((input) => !strays.includes(input));
    const config = yield* answerTo(mcu, mcu.query('get_config', {}, 'config'));
    if (config.is_config || config.is_shutdown) remarks.push(CONFIGURED);
    else if (!dictionary.has('reset')) remarks.push(NO_RESET);
    else if (inputs.length === 0) remarks.push(NO_PINS);
    else if (known.length > 0) return { firmware, processor, remarks, switches: yield* readSwitches(mcu, known) };
    return { firmware, processor, remarks, switches: [] };
  } catch (error) {
    if (error instanceof ProtocolError) return error.message;
    throw error;
  } finally {
    mcu.close();
  }
}
