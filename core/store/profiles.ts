import type { Database } from 'better-sqlite3';
import { FRESH_WORK_STATE, type WorkState } from '../control/work-state.ts';
import { WORK_SYSTEMS, ZERO_OFFSETS, type HeightMap, type Tool, type WorkSystem } from '../gcode/start.ts';
import type { Profile } from '../machine/profile.ts';
import type { StoredProfile } from '../service/protocol/messages.ts';

type Machine = Pick<Profile, 'name' | 'tools'>;
type OffsetRow = Record<'x' | 'y' | 'z' | 'a' | 'rotation', number> & { system: WorkSystem };
type ToolRow = Record<'number' | 'x' | 'y' | 'z' | 'diameter', number> & { comment: string; replacedJson: string };

const PROFILE_ID = '(SELECT id FROM profiles WHERE name = ?)';

function sizeInProfile({ tools }: Machine, number: number): string {
  const tool = tools?.find((tool) => tool.number === number);
  return JSON.stringify(tool ? [tool.offset, tool.diameter] : null);
}

/** Machine profiles by name, each with its own work offsets, tools and height map. */
export class Profiles {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** The JSON text, as it was given. */
  find(name: string): string | undefined {
    return this.#database.prepare<[string], string>('SELECT json FROM profiles WHERE name = ?').pluck().get(name);
  }

  selected(): string | undefined {
    const sql = 'SELECT json FROM profiles JOIN selection ON profile_id = profiles.id';
    return this.#database.prepare<[], string>(sql).pluck().get();
  }

  list(): StoredProfile[] {
    return this.#database
      .prepare<[], StoredProfile>('SELECT name, json FROM profiles ORDER BY name COLLATE NOCASE')
      .all();
  }

  /** The text, if it was written on the screen. The store may then hold the only copy. */
  findFromScreen(name: string): string | undefined {
    const sql = 'SELECT json FROM profiles WHERE name = ? AND is_from_screen';
    return this.#database.prepare<[string], string>(sql).pluck().get(name);
  }

  /** From the screen. An edit keeps all that belongs to the profile that it `replaces`, under another name too. */
  save(name: string, json: string, replaces?: string): void {
    if (replaces === undefined) {
      this.#database.prepare('INSERT INTO profiles (name, json, is_from_screen) VALUES (?, ?, 1)').run(name, json);
    } else {
      const sql = 'UPDATE profiles SET name = ?, json = ?, is_from_screen = 1 WHERE name = ?';
      this.#database.prepare(sql).run(name, json, replaces);
    }
  }

  /** Its runs stay. The selected profile cannot be deleted. */
  delete(name: string): void {
    const database = this.#database;
    database.transaction(() => {
      database
        .prepare(`UPDATE runs SET profile_id = NULL, deleted_profile_name = ? WHERE profile_id = ${PROFILE_ID}`)
        .run(name, name);
      for (const table of ['work_offsets', 'changed_tools', 'height_maps']) {
        database.prepare(`DELETE FROM ${table} WHERE profile_id = ${PROFILE_ID}`).run(name);
      }
      database.prepare('DELETE FROM profiles WHERE name = ?').run(name);
    })();
  }

  /** Stores the profile and makes it the selected one. A new text under a known name keeps the offsets and runs. */
  select(name: string, json: string): void {
    this.#database.transaction(() => {
      this.#database
        .prepare(
          `INSERT INTO profiles (name, json) VALUES (?, ?)
           ON CONFLICT (name) DO UPDATE SET json = excluded.json, is_from_screen = 0 WHERE json <> excluded.json`,
        )
        .run(name, json);
      this.#database.prepare('UPDATE selection SET profile_id = (SELECT id FROM profiles WHERE name = ?)').run(name);
    })();
  }

  /** A profile that is not stored yet has zero offsets, G54 and no tool. */
  workState(machine: Machine): WorkState {
    const profile = this.#database
      .prepare<[string], { id: number; workSystem: WorkSystem; tool: number }>(
        'SELECT id, work_system AS workSystem, tool FROM profiles WHERE name = ?',
      )
      .get(machine.name);
    if (!profile) return FRESH_WORK_STATE;
    const { id, workSystem, tool } = profile;
    const rows = this.#database
      .prepare<[number], OffsetRow>(
        'SELECT work_system AS system, x, y, z, a, rotation FROM work_offsets WHERE profile_id = ?',
      )
      .all(id);
    const offsets = { ...ZERO_OFFSETS };
    for (const { system, x, y, z, a } of rows) offsets[system] = [x, y, z, a];
    const turned = rows.filter((row) => row.rotation !== 0);
    const rotations = Object.fromEntries(turned.map((row) => [row.system, row.rotation]));
    return {
      offsets,
      rotations,
      workSystem,
      tool,
      changedTools: this.#changedTools(id, machine),
      ...this.#heightMap(id),
    };
  }

  saveWorkState(machine: Machine, state: WorkState): void {
    const { offsets, rotations, workSystem, tool, changedTools, heightMap, followsHeightMap } = state;
    const { name } = machine;
    const database = this.#database;
    const saveOffset = database.prepare(`REPLACE INTO work_offsets VALUES (${PROFILE_ID}, ?, ?, ?, ?, ?, ?)`);
    const saveHeightMap = database.prepare(`INSERT INTO height_maps VALUES (${PROFILE_ID}, ?, ?)`);
    const saveTool = database.prepare(`INSERT INTO changed_tools VALUES (${PROFILE_ID}, ?, ?, ?, ?, ?, ?, ?)`);
    database.transaction(() => {
      database.prepare('UPDATE profiles SET work_system = ?, tool = ? WHERE name = ?').run(workSystem, tool, name);
      for (const system of WORK_SYSTEMS) saveOffset.run(name, system, ...offsets[system], rotations[system] ?? 0);
      database.prepare(`DELETE FROM changed_tools WHERE profile_id = ${PROFILE_ID}`).run(name);
      for (const { number, offset, diameter, comment } of changedTools) {
        saveTool.run(name, number, ...offset, diameter, comment, sizeInProfile(machine, number));
      }
      database.prepare(`DELETE FROM height_maps WHERE profile_id = ${PROFILE_ID}`).run(name);
      if (heightMap) saveHeightMap.run(name, followsHeightMap ? 1 : 0, JSON.stringify(heightMap));
    })();
  }

  #heightMap(profileId: number): Pick<WorkState, 'heightMap' | 'followsHeightMap'> {
    const row = this.#database
      .prepare<[number], { json: string; isFollowed: number }>(
        'SELECT json, is_followed AS isFollowed FROM height_maps WHERE profile_id = ?',
      )
      .get(profileId);
    return row ? { heightMap: JSON.parse(row.json) as HeightMap, followsHeightMap: row.isFollowed === 1 } : {};
  }

  /** The later word counts: a tool that was edited in the profile after a program had set it is the profile's again. */
  #changedTools(profileId: number, machine: Machine): Tool[] {
    return this.#database
      .prepare<[number], ToolRow>(
        `SELECT number, x, y, z, diameter, comment, replaced_json AS replacedJson
         FROM changed_tools WHERE profile_id = ? ORDER BY number`,
      )
      .all(profileId)
      .filter((row) => row.replacedJson === sizeInProfile(machine, row.number))
      .map(({ number, x, y, z, diameter, comment }) => ({ number, offset: [x, y, z], diameter, comment }));
  }
}
