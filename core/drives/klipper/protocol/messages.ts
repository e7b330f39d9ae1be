// The messages that Fairpath uses, with the arguments that it expects. Their ids, and the order and size of the
// arguments, always come from the board's dictionary.

export const COMMANDS = {
  identify: 'offset count',
  get_uptime: '',
  get_clock: '',
  get_config: '',
  allocate_oids: 'count',
  finalize_config: 'crc',
  emergency_stop: '',
  clear_shutdown: '',
  reset: '',
  config_stepper: 'oid step_pin dir_pin invert_step step_pulse_ticks',
  reset_step_clock: 'oid clock',
  set_next_step_dir: 'oid dir',
  queue_step: 'oid interval count add',
  stepper_get_position: 'oid',
  stepper_stop_on_trigger: 'oid trsync_oid',
  config_trsync: 'oid',
  trsync_start: 'oid report_clock report_ticks expire_reason',
  trsync_set_timeout: 'oid clock',
  trsync_trigger: 'oid reason',
  config_endstop: 'oid pin pull_up',
  endstop_home: 'oid clock sample_ticks sample_count rest_ticks pin_value trsync_oid trigger_reason',
  endstop_query_state: 'oid',
  config_digital_out: 'oid pin value default_value max_duration',
  set_digital_out: 'pin value',
  set_digital_out_pwm_cycle: 'oid cycle_ticks',
  queue_digital_out: 'oid clock on_ticks',
  update_digital_out: 'oid value',
  config_pwm_out: 'oid pin cycle_ticks value default_value max_duration',
  queue_pwm_out: 'oid clock value',
  config_buttons: 'oid button_count',
  buttons_add: 'oid pos pin pull_up',
  buttons_query: 'oid clock rest_ticks retransmit_count invert',
  buttons_ack: 'oid count',
  config_tmcuart: 'oid rx_pin pull_up tx_pin bit_time',
  tmcuart_send: 'oid write[] read',
} as const;

export const RESPONSES = {
  identify_response: 'offset data[]',
  starting: '',
  uptime: 'high clock',
  clock: 'clock',
  config: 'is_config crc is_shutdown move_count',
  shutdown: 'clock static_string_id',
  is_shutdown: 'static_string_id',
  stepper_position: 'oid pos',
  trsync_state: 'oid can_trigger trigger_reason clock',
  endstop_state: 'oid homing next_clock pin_value',
  buttons_state: 'oid ack_count state[]',
  tmcuart_response: 'oid read[]',
} as const;

export type CommandName = keyof typeof COMMANDS;
export type ResponseName = keyof typeof RESPONSES;

/** The others are answered with `is_shutdown`, and not executed. */
export const WORKS_IN_SHUTDOWN: ReadonlySet<CommandName> = new Set([
  'identify',
  'get_uptime',
  'get_clock',
  'get_config',
  'emergency_stop',
  'clear_shutdown',
  'reset',
]);

type Words<Text> = Text extends `${infer Word} ${infer Rest}` ? Word | Words<Rest> : Exclude<Text, ''>;
type Named = 'pin' | `${string}_pin` | 'static_string_id';
type FieldsOf<Text> = {
  readonly [Word in Words<Text> & string as Word extends `${infer Name}[]` ? Name : Word]: Word extends `${string}[]`
    ? Uint8Array
    : Word extends Named
      ? string
      : number;
};

export type CommandFields<Name extends CommandName> = FieldsOf<(typeof COMMANDS)[Name]>;
export type ResponseFields<Name extends ResponseName> = FieldsOf<(typeof RESPONSES)[Name]>;
export type Fields = Readonly<Record<string, number | string | Uint8Array>>;
