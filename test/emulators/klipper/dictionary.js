// The board's data dictionary. Its ids are its own: some negative, and some of two bytes, as on a full build.
import { deflateSync } from 'node:zlib';
import { parseFormat } from './codec.js';

const RESPONSES = [
  'starting',
  'stats count=%u sum=%u sumsq=%u',
  'uptime high=%u clock=%u',
  'clock clock=%u',
  'config is_config=%c crc=%u is_shutdown=%c move_count=%hu',
  'shutdown clock=%u static_string_id=%hu',
  'is_shutdown static_string_id=%hu',
  'stepper_position oid=%c pos=%i',
  'trsync_state oid=%c can_trigger=%c trigger_reason=%c clock=%u',
  'endstop_state oid=%c homing=%c next_clock=%u pin_value=%c',
  'buttons_state oid=%c ack_count=%c state=%*s',
  'tmcuart_response oid=%c read=%*s',
];

const REASONS = [
  'Already finalized',
  'Can not set soft pwm cycle ticks while updates pending',
  'Can not use timer1 for PWM; timer1 is used for timers',
  "Can't add signal that is already active",
  "Can't assign oid",
  "Can't reset time when stepper active",
  'Command parser error',
  'Command request',
  'Invalid buttons retransmit count',
  'Invalid command',
  'Invalid count parameter',
  'Invalid oid type',
  'Max of 8 buttons',
  'Missed scheduling of next digital out event',
  'Missed scheduling of next hard pwm event',
  'Move queue overflow',
  'Not a valid PWM pin',
  'Not a valid input pin',
  'Not an output pin',
  'PWM already programmed at different speed',
  'Rescheduled timer in the past',
  'Scheduled digital out event will exceed max_duration',
  'Scheduled pwm event will exceed max_duration',
  'Set button past maximum button count',
  'Shutdown cleared when not shutdown',
  'Stepper too far in past',
  'Timer too close',
  'oids already allocated',
  'tmcuart data too large',
  'update_digital_out not valid with active queue',
];

export function reasonId(reason) {
  if (!REASONS.includes(reason)) throw new Error(`The dictionary lacks "${reason}"`);
  return REASONS.indexOf(reason) + 2;
}

/** `handlers` is keyed by format. */
export function buildDictionary(handlers, { constants, ports, pinsPerPort }) {
  const commandId = (format, index) => (format.startsWith('identify ') ? 1 : index % 3 ? 2 + index : -1 - index / 3);
  const commands = Object.keys(handlers).map((format, index) => [format, commandId(format, index)]);
  const responses = RESPONSES.map((format, index) => [format, index < 9 ? -32 + index : 120 + index]);
  responses.push(['identify_response offset=%u data=%.*s', 0]);
  const contents = {
    app: 'Klipper',
    version: 'v0.13.0-emulated',
    config: constants,
    commands: Object.fromEntries(commands),
    responses: Object.fromEntries(responses),
    enumerations: {
      pin: Object.fromEntries([...ports].map((port, index) => [`P${port}0`, [index * pinsPerPort, pinsPerPort]])),
      static_string_id: Object.fromEntries(REASONS.map((reason) => [reason, reasonId(reason)])),
    },
  };
  return {
    compressed: deflateSync(JSON.stringify(contents)),
    commands: new Map(commands.map(([format, id]) => [id, { ...parseFormat(format), handler: handlers[format] }])),
    responseIds: new Map(responses.map(([format, id]) => [parseFormat(format).name, id])),
  };
}
