// Kills the real service at random instants, starts it again, and holds what it then shows against what it had confirmed.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { quickMill } from '../service/quick-mill.ts';
import { ServiceProcess, until } from './service-process.js';

const STEP_MM = 0.125;
/** A pass that is left out or made twice shows in G56, and one that is joined at the wrong place shows in Y. */
const jobOf = (passes) => `G21 G90 G0 X0 Y0 Z2
o1 repeat [${passes}]
G91 G1 X0.5 F900
G90 G10 L2 P3 X[#5261 + ${STEP_MM}]
G91 G1 X-0.5 Y${STEP_MM}
o1 endrepeat
M2
`;
const OLD_STORE = readFileSync(new URL('../store/fixtures/version-1.sql', import.meta.url), 'utf8');
const OLD_RUNS = 3000;
/** So that its migration takes long enough to be hit. */
const MANY_RUNS = `
  WITH RECURSIVE counter(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < ${OLD_RUNS})
  INSERT INTO runs (program_id, profile_id, started_at, start_json, outcome)
  SELECT program_id, profile_id, started_at, start_json, outcome FROM runs, counter WHERE id = 1;
  PRAGMA journal_mode = WAL`;

/** One data folder, killed again and again. Each method makes one kill, and throws if anything was lost. */
export class KillBench {
  /** For each kill in a job, the job's seconds from its last checkpoint to the last status that a screen had. */
  lagSeconds = [];
  counts = { writes: 0, runs: 0, resumes: 0, finishedJobs: 0, killsInOpening: 0 };
  #confirmed = { offset: 0, toolLength: 0, profiles: new Set(), runs: new Map() };
  #serial = 0;
  /** G56's X when the job under way began from the top. */
  #jobBase = 0;
  /** From taking the folder's lock to answering, as last measured. */
  #startMs = 300;
  #service;

  constructor(folder, random, passes = 40) {
    this.passes = passes;
    this.folder = folder;
    this.data = join(folder, 'data');
    this.random = random;
    writeFileSync(join(folder, 'mill.json'), quickMill());
  }

  async begin() {
    const options = ['--machine', join(this.folder, 'mill.json')];
    await this.#launch(this.data, options).connect();
  }

  async end() {
    await this.#service?.end();
  }

  inFirstStart() {
    return this.#inStartElsewhere(
      () => {},
      ({ latest }) => assert.equal(latest.hello.profile.name, 'simulated-mill'),
    );
  }

  inMigration() {
    return this.#inStartElsewhere(
      (data) => new Sqlite(join(data, 'fairpath.sqlite')).exec(OLD_STORE).exec(MANY_RUNS).close(),
      ({ latest, status }) => {
        assert.deepEqual(status.offsets.G54, [10, 20, -5, 0]);
        assert.deepEqual([latest.jobs.runCount, latest.profiles.profiles.length], [2 + OLD_RUNS, 2]);
      },
    );
  }

  /** In the start that follows a kill, which has a write-ahead log and perhaps a journal to take up. */
  async inRecovery() {
    await this.#kill();
    await this.#killInStart(this.data);
    await this.#restart();
  }

  async inWrites() {
    await this.#service.carryOut('home');
    const enough = this.counts.writes + 3 + 30 * this.random();
    const writing = this.#writeForEver(this.#service);
    await Promise.race([writing, until(() => this.counts.writes >= enough)]);
    await sleep(10 * this.random());
    await this.#kill();
    await this.#restart();
  }

  /** Which folds the log in, and makes a backup. */
  async inShutdown() {
    await this.#write(this.#service);
    this.#service.signal('SIGTERM');
    await sleep(80 * this.random());
    await this.#kill();
    await this.#restart();
  }

  async inJob(maxSeconds = 2) {
    await this.#startJob();
    await sleep(1000 * maxSeconds * this.random());
    const killed = await this.#kill();
    const { latest, status } = await this.#restart();
    const [run] = latest.jobs.runs;
    if (run?.outcome !== 'interrupted') return this.#checkEnd(killed.status.state === 'idle' && killed.status);
    assert.equal(latest.jobs.interruptedRunId, run.id);
    assert.equal(latest.program.program.text, jobOf(this.passes));
    const { checkpoint } = await this.#service.send('readRunStart', { runId: run.id });
    if (killed.status.job) this.lagSeconds.push(killed.status.job.elapsed - (checkpoint?.elapsed ?? 0));
    if (checkpoint) assert.deepEqual(status.offsets, checkpoint.setting.offsets);
  }

  /** Lets the job that was last killed run to its end. */
  async finishJob() {
    await this.#startJob();
    await until(() => this.#service.status.state === 'idle');
    assert.equal(this.#service.latest.jobs.runs[0].outcome, 'finished');
    this.#checkEnd(this.#service.status);
  }

  async #startJob() {
    const service = this.#service;
    await service.carryOut('home');
    if (service.latest.jobs.runs[0]?.outcome === 'interrupted') {
      await service.prepareResume();
      this.counts.resumes++;
    } else {
      await service.open('loop.ngc', jobOf(this.passes));
      this.#jobBase = service.status.offsets.G56[0];
    }
    await service.send('cycleStart');
    // A resume from the last instants of the job has only the approach left.
    await until(() => service.status.state !== 'starting');
    assert.equal(service.status.notice, undefined);
  }

  #checkEnd(statusAtEnd) {
    assert.equal(this.#service.status.offsets.G56[0] - this.#jobBase, this.passes * STEP_MM);
    if (statusAtEnd) assert.ok(Math.abs(statusAtEnd.machinePosition[1] - this.passes * STEP_MM) < 1e-6);
    this.counts.finishedJobs++;
  }

  async #writeForEver(service) {
    for (;;) await this.#write(service);
  }

  async #write(service) {
    const serial = ++this.#serial;
    const confirmed = this.#confirmed;
    const kind = serial % 3;
    if (kind === 0 && service.status.homed) {
      await service.send('setWorkOffset', { workSystem: 'G55', offset: [serial, 0, 0, 0], rotation: 0 });
      confirmed.offset = serial;
    } else if (kind === 1) {
      await service.send('setTools', { tools: [{ number: 7, offset: [0, 0, serial], diameter: 3, comment: '' }] });
      confirmed.toolLength = serial;
    } else {
      await service.send('saveProfile', { json: quickMill(`mill ${serial}`) });
      confirmed.profiles.add(`mill ${serial}`);
    }
    this.counts.writes++;
  }

  #launch(data, options) {
    return (this.#service = new ServiceProcess(data, { options }));
  }

  async #kill() {
    const service = this.#service;
    await service.end();
    for (const { id, outcome } of service.latest.jobs?.runs ?? []) this.#confirmed.runs.set(id, outcome);
    this.counts.runs = this.#confirmed.runs.size;
    return service;
  }

  /** The lock is taken just before the store is touched, and the store is done with in the first part of the rest. */
  async #killInStart(data) {
    const lock = join(data, 'service.lock');
    rmSync(lock, { force: true });
    const service = this.#launch(data);
    await until(() => existsSync(lock));
    await sleep(this.#startMs * this.random() ** 4);
    await service.end();
  }

  async #inStartElsewhere(prepare, check) {
    const [main, data] = [this.#service, join(this.folder, 'other')];
    rmSync(data, { recursive: true, force: true });
    mkdirSync(data);
    prepare(data);
    try {
      await this.#killInStart(data);
      // The log is opened just after the store.
      if (!existsSync(join(data, 'service.log'))) this.counts.killsInOpening++;
      const service = this.#launch(data);
      await service.connect();
      assert.deepEqual([service.latest.damage, service.problems], [undefined, []]);
      check(service);
    } finally {
      await this.#service.end();
      this.#service = main;
    }
  }

  async #restart() {
    const lock = join(this.data, 'service.lock');
    rmSync(lock);
    const service = this.#launch(this.data);
    await until(() => existsSync(lock));
    const lockedAt = performance.now();
    const { latest, status, problems } = await service.connect();
    this.#startMs = performance.now() - lockedAt;

    const { offset, toolLength, profiles, runs } = this.#confirmed;
    assert.deepEqual([latest.damage, problems, status.state], [undefined, [], 'unhomed']);
    assert.ok(status.offsets.G55[0] >= offset, 'an offset was lost');
    assert.ok((status.changedTools[0]?.offset[2] ?? 0) >= toolLength, 'a tool was lost');
    assert.deepEqual(profiles.difference(new Set(latest.profiles.profiles.map(({ name }) => name))), new Set());
    for (const [id, before] of runs) {
      const { outcome } = latest.jobs.runs.find((run) => run.id === id) ?? {};
      assert.ok(
        before === 'running' ? ['interrupted', 'finished'].includes(outcome) : outcome === before,
        `run ${id} was lost`,
      );
    }
    return service;
  }
}
