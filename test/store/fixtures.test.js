// Databases as a release left them, made by make-fixture.js. Neither they nor the records of their contents ever change.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { prepareProgram } from '../../core/control/preflight.ts';
import { startStateOf } from '../../core/control/work-state.ts';
import { resumeOf } from '../../core/jobs/resume.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { DATABASE_FILE } from '../../core/store/data-folder.ts';
import { lookInto } from '../../core/store/database.ts';
import { MIGRATIONS } from '../../core/store/migrations.ts';
import { openStore } from '../../core/store/store.ts';
import { contentsOf } from './contents.js';
import { temporaryFolder } from './temporary-folder.ts';

const FIXTURES = join(import.meta.dirname, 'fixtures');
const NAMES = readdirSync(FIXTURES).flatMap((file) => /^(.*)\.sqlite$/.exec(file)?.[1] ?? []);

function copyOf(name) {
  const folder = temporaryFolder();
  copyFileSync(join(FIXTURES, `${name}.sqlite`), join(folder, DATABASE_FILE));
  return folder;
}

test('the present version has a fixture, with a row in every table', () => {
  const counts = lookInto(join(copyOf(`version-${MIGRATIONS.length}`), DATABASE_FILE), (database) => {
    const tables = database.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
    return tables.map((table) => [table, database.prepare(`SELECT count(*) FROM ${table}`).pluck().get()]);
  });
  expect(counts.length).toBeGreaterThan(10);
  expect(counts.filter(([, count]) => count === 0)).toEqual([]);
});

test.each(NAMES)('%s opens whole, and its interrupted job can be resumed', (name) => {
  const store = openStore(copyOf(name));
  onTestFinished(() => store.close());
  const contents = contentsOf(store);
  expect(store.damage).toBeUndefined();
  expect(contents).toMatchObject(JSON.parse(readFileSync(join(FIXTURES, `${name}.json`), 'utf8')));

  const [run] = contents.runs;
  const profile = readProfile(store.profiles.selected());
  const state = { ...store.profiles.workState(profile), restart: resumeOf(run, run, profile) };
  const { findings, approach } = prepareProgram(run.text, startStateOf(state, [0, 0, 4, 0], profile), profile);
  expect(findings.filter(({ severity }) => severity === 'fault')).toEqual([]);
  expect(approach).toMatchObject({ line: run.lastLine, pass: run.checkpoint.pass, tool: 2 });
  expect(approach.workTarget[2]).toBeCloseTo(2, 9);
});
