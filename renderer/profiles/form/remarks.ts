// What the profile's checks say, put at the form's fields, in its words and its units.
import { adviceOn } from '../../../core/machine/profile-advice.ts';
import type { WrittenProfile } from '../../../core/machine/profile-schema.ts';
import { ProfileError, readProfile } from '../../../core/machine/read-profile.ts';
import { writeProfile } from '../../../core/machine/write-profile.ts';
import { inBusWords } from './ethercat-words.ts';
import type { Field, Section } from './layout.ts';
import { scaleOf, withUnit, type LengthUnit, type Scale } from './scales.ts';

export interface Remark {
  /** A problem keeps the profile from being saved; advice does not. */
  readonly kind: 'problem' | 'advice';
  /** That of a field or a group; undefined if the form has no place for it. */
  readonly path: string | undefined;
  readonly section: string | undefined;
  readonly text: string;
}

const WORDS: readonly (readonly [RegExp, string])[] = [
  [/^(is missing; give a number|must be a number, not null)$/, 'type a number'],
  [/^is missing; give text in double quotes$/, 'type the pin'],
  [/, or set "homeSwitches" to false/, ', or go without switches under Homing'],
  [/; add joints.*/, ', so remove this'],
  [/ as "pwm"/, ''],
  [/give "enable" or "pwm"/, 'give the enable pin or the speed pin'],
  [/^needs "spindle".*/, "needs the spindle's top speed, under Spindle or laser"],
  [/^needs "laser".*/, 'laser mode is off, so remove this'],
  [/^must list one motor.*/, 'the machine has no such axis, so remove this'],
  [/\brunCurrent/, 'the run current'],
  [/its switchPosition/, 'its switch position'],
  [/^lies at the other end from "towards".*/, 'lies at the other end of the travel than the switch is said to'],
  [/^must be "max", since/, 'must be the + end, since'],
  [/^without "homing"/, 'without homing'],
  [/the motors' maxVelocity/, "the motors' top speed"],
  [/\bmaxVelocity|\bmaxRpm/, 'the top speed'],
  [/\bseekSpeed/, 'the search speed'],
  [/above min\b/, 'above the other end'],
  [/\bparkPosition/, 'park position'],
  [/armLength less radius/, 'the arm length less the tower radius'],
  [/above radius/, 'above the tower radius'],
  [/a tool of maxToolLength/, 'the longest tool'],
  [/\bx and y\b/, 'X and Y'],
  [/tools\[\d+\]/, 'an earlier tool'],
  [/joints\[0\]/, 'the first axis'],
  [/joints\[\d\]/, 'an earlier axis'],
];

/** The figures in a message are all of its field's quantity. Those in a name, such as "Motor 2", are none. */
function reworded(cause: string, scale: Scale | undefined, names: readonly string[]): string {
  let text = WORDS.reduce((words, [pattern, plain]) => words.replace(pattern, plain), cause);
  const name = names.find((name) => /\D/.test(name) && /\d/.test(name) && text.includes(name));
  const convert = (part: string): string =>
    scale
      ? part.replace(/(?<![\w.])(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)(?: mm)?/g, (_, figure) =>
          withUnit(Number(figure), scale),
        )
      : part;
  text = name ? text.split(name).map(convert).join(name) : convert(text);
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

function findingsOf(written: WrittenProfile): { kind: Remark['kind']; lines: readonly string[] } {
  try {
    return { kind: 'advice', lines: [...adviceOn(readProfile(writeProfile(written)))] };
  } catch (error) {
    if (error instanceof ProfileError) return { kind: 'problem', lines: error.problems };
    throw error;
  }
}

interface Place {
  readonly section: string;
  readonly name: string;
  readonly scale?: Scale;
  readonly kind?: Field['kind'];
}

function placesOf(sections: readonly Section[], length: LengthUnit): Map<string, Place> {
  const places = new Map<string, Place>();
  for (const { title: section, groups } of sections) {
    const addFields = (owner: string, fields: readonly Field[]): void => {
      for (const field of fields) {
        const scale = field.kind === 'figure' ? scaleOf(field.quantity, length) : undefined;
        places.set(field.path, { section, name: `${owner}, ${field.label}`, scale, kind: field.kind });
      }
    };
    for (const { title, path, fields, table } of groups) {
      if (path) {
        const scale = scaleOf(path === 'joints[3]' ? 'rotary.position' : 'linear.position', length);
        places.set(path, { section, name: title, scale: path.startsWith('connection') ? undefined : scale });
      }
      addFields(title, fields);
      for (const row of table?.rows ?? []) {
        const name = row.title === title ? title : `${title}, ${row.title}`;
        places.set(row.path, { section, name });
        addFields(name, row.fields);
      }
    }
  }
  return places;
}

export function remarksOn(written: WrittenProfile, sections: readonly Section[], length: LengthUnit): Remark[] {
  const places = placesOf(sections, length);
  const names = written.joints.map((joint) => joint?.name ?? '');
  const { kind, lines } = findingsOf(written);
  return lines.map((line) => {
    const [, field = '', cause = line] = /^(\S+): (.*)/s.exec(line) ?? [];
    const path = field.replace(/^(harmlessMCodes)\[.*/, '$1').replace(/^connection\.motors$/, '$&[3]');
    const place = places.get(path);
    if (!place) return { kind, path: undefined, section: undefined, text: line };
    const isStrayCode = path === 'harmlessMCodes';
    const plain = written.connection?.type === 'ethercat' ? inBusWords(cause, place.kind) : cause;
    const named = plain.replace(/connection(\.\w+|\[\d+\])+/g, (other) => places.get(other)?.name ?? other);
    return {
      kind,
      path,
      section: place.section,
      text: isStrayCode ? 'Type M codes, such as M88 M89.' : reworded(named, place.scale, names),
    };
  });
}
