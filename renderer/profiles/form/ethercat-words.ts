// What the checks of an EtherCAT connection say, without the names and the quotes that only its JSON has.
import type { Field } from './layout.ts';

const WORDS: readonly (readonly [RegExp, string])[] = [
  [/^must be the name of a network port.*/, 'choose the port, or type a name such as enp2s0'],
  [/^(is missing; give|must be) a whole number, or a hex.*/, 'type a number, such as 19 or 0x13'],
  [/; write a hexadecimal one.*/, ''],
  [/^must be 1 or 2 or 4.*/, 'choose its size'],
  [/^is the bus's cycle.*/, 'choose one of these'],
  [/, to outlast the \d+ cycles of maxMissedCycles/, ', to outlast the missed cycles'],
  [/^no device in connection\.devices is named .*/s, 'this device is no longer listed; choose another'],
  [/^is missing; give an object.*/, 'choose its device'],
  [
    /^is missing; give the input of .* home switch.*/s,
    'wire it, let the drive home itself, or go without switches under Homing',
  ],
  [/^with "homeSwitches" false.*/, 'the machine is homed by hand; change that under Homing'],
  [/^needs joints\[\d\]\.homing.*/, 'the axis has no homing; switch that on under Homing'],
  [/'s countsPerUnit/, "'s counts"],
  [/the joint's maxVelocity/, 'the top speed'],
  [/give "enable" or "speed"/, 'wire the enable output or the speed output'],
  [/^is missing; the tool setter/, 'wire it, since the tool setter'],
];

export function inBusWords(cause: string, kind: Field['kind'] | undefined): string {
  if (kind === 'device' && cause.startsWith('is missing')) return 'choose the device';
  if (kind === 'index' && /a whole number/.test(cause)) return 'type it, such as 6098';
  return WORDS.reduce((words, [pattern, plain]) => words.replace(pattern, plain), cause);
}
