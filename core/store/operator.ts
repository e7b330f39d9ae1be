import type { Database } from 'better-sqlite3';
import type { Macro, Preferences } from '../service/protocol/messages.ts';

export const MAX_MDI_HISTORY = 100;
/** Every screen gets the whole history, so a pasted page is not kept. */
const MAX_MDI_CHARACTERS = 1000;

/** What the operator has chosen and written. It is the same on every machine. */
export class Operator {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  preferences(): Preferences {
    const rows = this.#database.prepare<[], { name: string; json: string }>('SELECT name, json FROM preferences').all();
    return Object.fromEntries(rows.map(({ name, json }) => [name, JSON.parse(json)]));
  }

  /** Changes those that are given, and of a group such as `probing` only the fields that are given. */
  setPreferences(changes: Preferences): void {
    const save = this.#database.prepare(
      'INSERT INTO preferences VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET json = json_patch(json, excluded.json)',
    );
    this.#database.transaction(() => {
      for (const [name, value] of Object.entries(changes))
        if (value !== undefined) save.run(name, JSON.stringify(value));
    })();
  }

  /** Oldest first, so that a macro's button stays where the hand has learnt it. */
  macros(): Macro[] {
    return this.#database.prepare<[], Macro>('SELECT id, name, text FROM macros ORDER BY id').all();
  }

  /** Without an id, adds one. */
  saveMacro({ id, name, text }: Omit<Macro, 'id'> & { readonly id?: number }): void {
    if (id === undefined) this.#database.prepare('INSERT INTO macros (name, text) VALUES (?, ?)').run(name, text);
    else this.#database.prepare('UPDATE macros SET name = ?, text = ? WHERE id = ?').run(name, text, id);
  }

  deleteMacro(id: number): void {
    this.#database.prepare('DELETE FROM macros WHERE id = ?').run(id);
  }

  /** Newest first. */
  mdiHistory(): string[] {
    return this.#database.prepare<[], string>('SELECT text FROM mdi_history ORDER BY id DESC').pluck().all();
  }

  /** A line that is there already moves to the top. */
  addMdiLine(typed: string): void {
    const text = typed.trim();
    if (text === '' || text.length > MAX_MDI_CHARACTERS) return;
    const database = this.#database;
    database.transaction(() => {
      database.prepare('REPLACE INTO mdi_history (text) VALUES (?)').run(text);
      database
        .prepare('DELETE FROM mdi_history WHERE id NOT IN (SELECT id FROM mdi_history ORDER BY id DESC LIMIT ?)')
        .run(MAX_MDI_HISTORY);
    })();
  }
}
