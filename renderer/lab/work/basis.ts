// What a result was computed from, and whether that still holds.
import { isSameStart } from '../../../core/service/protocol/start-state.ts';
import type { Subject } from './tasks.ts';

const LIST = new Intl.ListFormat('en-GB');

export interface Basis extends Subject {
  readonly programId: number;
  readonly programName: string;
}

/** A sentence, or undefined while the result holds. `now` is undefined without a program. */
export function changeSince(then: Basis, now: Basis | undefined): string | undefined {
  if (!now) return 'The program has been closed since.';
  const changes = Object.entries({
    program: then.programId !== now.programId,
    'machine profile': then.profile !== now.profile && JSON.stringify(then.profile) !== JSON.stringify(now.profile),
    "job's method": JSON.stringify(then.start.method) !== JSON.stringify(now.start.method),
    'start (position, offsets, tools or switches)': !isSameStart(
      { ...then.start, method: now.start.method },
      now.start,
    ),
    'choice of lines': then.lines?.first !== now.lines?.first || then.lines?.last !== now.lines?.last,
  }).flatMap(([what, hasChanged]) => (hasChanged ? `the ${what}` : []));
  if (changes.length === 0) return undefined;
  return `T${LIST.format(changes).slice(1)} ${changes.length === 1 ? 'has' : 'have'} changed since.`;
}

export function describeBasis({ programName, lines, profile }: Basis): string {
  return `${programName}${lines ? `, lines ${lines.first} to ${lines.last}` : ''}, on ${profile.name}`;
}
