// What an import tells its user: everything that it left out, and everything that it had to assume.

import { labelOf, type Settings } from './settings.ts';

export interface Note {
  readonly subject: string;
  readonly text: string;
  /** The other control's settings that it is about. Never their values, which may be passwords. */
  readonly settings: readonly string[];
}

/** Why the settings whose labels match are not carried over. */
export type Reason = readonly [pattern: RegExp, subject: string, text: string];

const NO_COUNTERPART: Reason = [/^/, 'Other settings', 'A Fairpath profile has nothing that matches them.'];

export class Report {
  readonly leftOut: Note[] = [];
  readonly assumed: Note[] = [];

  leave(subject: string, text: string, ...settings: string[]): void {
    add(this.leftOut, { subject, text, settings });
  }

  assume(subject: string, text: string, ...settings: string[]): void {
    add(this.assumed, { subject, text, settings });
  }

  /** Each unused setting goes under the first reason that matches. */
  leaveTheRest(settings: Settings, reasons: readonly Reason[]): void {
    for (const file of settings.missingFiles) {
      const text = 'They were not given, and may change any setting. Choose all the files together to have them read.';
      this.leave('Included files', text, file);
    }
    const all = [...reasons, NO_COUNTERPART];
    const unused = Map.groupBy(settings.unused(), (setting) => all.find(([pattern]) => pattern.test(labelOf(setting))));
    for (const reason of all) {
      const bySection = Map.groupBy(unused.get(reason) ?? [], ({ section }) => section);
      const labels = [...bySection].map(([section, members]) =>
        labelOf({ section, key: members.map(({ key }) => key).join(', ') }),
      );
      if (labels.length > 0) this.leave(reason[1], reason[2], ...labels);
    }
  }
}

/** The same thing said of several axes makes one note. */
function add(notes: Note[], note: Note): void {
  const index = notes.findIndex(({ subject, text }) => subject === note.subject && text === note.text);
  if (index < 0) notes.push(note);
  else notes[index] = { ...note, settings: [...new Set([...notes[index].settings, ...note.settings])] };
}
