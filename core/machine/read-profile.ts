import type { z } from 'zod/mini';
import { stripPadding } from '../gcode/lines.ts';
import { JsonSyntaxError, parseJson } from './json-syntax.ts';
import { problemsOfMachine, problemsOfWriting } from './profile-checks.ts';
import { completeMechanics } from './profile-defaults.ts';
import { profileSchema } from './profile-schema.ts';
import type { Profile } from './profile.ts';

const MAX_CHARACTERS = 100_000;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false, without quotes',
  string: 'text in double quotes',
  object: 'an object in { }',
  array: 'a list in [ ]',
};

/** The message has one problem a line, each starting with its field or its line in the text. */
export class ProfileError extends Error {
  override readonly name = 'ProfileError';
  readonly problems: readonly string[];

  constructor(problems: readonly string[]) {
    super(problems.join('\n'));
    this.problems = problems;
  }
}

export function readProfile(jsonText: string): Profile {
  // Generating a parser costs more than it saves on one profile.
  const result = profileSchema.safeParse(readJson(stripPadding(jsonText)), { reportInput: true, jitless: true });
  if (!result.success) throw new ProfileError(result.error.issues.flatMap(describeIssue));
  const { joints, kinematics } = result.data;
  const profile = { ...result.data, ...completeMechanics(result.data) };
  const problems = [...problemsOfWriting(kinematics, joints), ...problemsOfMachine(profile)];
  if (problems.length > 0) throw new ProfileError(problems);
  return profile;
}

function readJson(text: string): unknown {
  if (text.length > MAX_CHARACTERS) throw new ProfileError([`the profile is over ${MAX_CHARACTERS} characters long`]);
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof JsonSyntaxError) throw new ProfileError([`line ${error.line}: ${error.message}`]);
    throw error;
  }
}

function describeIssue(issue: z.core.$ZodIssue): string[] {
  if (issue.code !== 'unrecognized_keys') return [`${fieldName(issue.path)}: ${describeCause(issue)}`];
  return issue.keys.map((key) => `${fieldName([...issue.path, key])}: is not a known field; check its spelling`);
}

function fieldName(path: readonly PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return steps.join('').slice(1) || 'the profile';
}

function describeCause(issue: z.core.$ZodIssue): string {
  const found = `not ${describeValue(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type': {
      const type = TYPE_NAMES[issue.expected] ?? issue.expected;
      return issue.input === undefined ? `is missing; give ${type}` : `must be ${type}, ${found}`;
    }
    case 'too_small':
    case 'too_big':
      if (Array.isArray(issue.input)) return `must list 3 joints, or 4 with a rotary axis, not ${issue.input.length}`;
      if (issue.origin === 'string') return issue.code === 'too_small' ? 'must not be empty' : 'is too long';
      if (issue.code === 'too_big') return `must be at most ${issue.maximum}, ${found}`;
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, ${found}`;
    case 'invalid_value':
      return `must be ${issue.values.map(describeValue).join(' or ')}, ${found}`;
    case 'invalid_union':
      if (issue.path.at(-1) !== 'type') return issue.message;
      return issue.path[0] === 'connection'
        ? 'must be "klipper", "grbl" or "ethercat"'
        : 'must be "cartesian", "hbot" or "delta"';
    default:
      return issue.message;
  }
}

function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
