import { readFileSync } from 'node:fs';
import { availableParallelism, release, totalmem } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Zip, ZipDeflate } from 'fflate';
import { messageOf } from '../../control/errors.ts';
import { PACKAGE_FOLDER } from '../locations.ts';
import type { Log } from '../log.ts';
import { PROTOCOL_VERSION } from '../protocol/messages.ts';
import type { Response } from '../protocol/queries.ts';
import type { SharedProgram } from '../shared-program.ts';
import type { Workplace } from './workplace.ts';

/** Packed at a time. It takes a few milliseconds, which is all that a Stop then waits. */
const SLICE_BYTES = 2 ** 15;

/** By file name. */
type Contents = Record<string, () => string | Promise<string>>;

const asJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

function versions(): object {
  const { version } = JSON.parse(readFileSync(join(PACKAGE_FOLDER, 'package.json'), 'utf8')) as { version: string };
  const { node, v8, electron } = process.versions;
  const system = `${process.platform} ${release()} ${process.arch}`;
  const computer = { system, cores: availableParallelism(), memoryBytes: totalmem() };
  return { fairpath: version, protocol: PROTOCOL_VERSION, node, v8, electron, ...computer };
}

/** Packs what someone needs to find a fault from afar. */
export class SupportDesk {
  readonly #place: Workplace;
  readonly #log: Log;
  #isPacking = false;

  constructor(place: Workplace, log: Log) {
    this.#place = place;
    this.#log = log;
  }

  async makeBundle(program: SharedProgram | undefined): Promise<Response> {
    if (this.#isPacking) return 'A support bundle is being made. Try again in a moment.';
    this.#isPacking = true;
    try {
      const name = `fairpath-support-${new Date().toISOString().replace(/:|\.\d+/g, '')}.zip`;
      return { answer: { name, base64: (await this.#pack(this.#contents(program))).toString('base64') } };
    } finally {
      this.#isPacking = false;
    }
  }

  #contents(program: SharedProgram | undefined): Contents {
    const { store, operatorLog, machine } = this.#place;
    const { profile, status } = machine();
    const log = this.#log;
    const state = {
      time: new Date().toISOString(),
      uptimeSeconds: process.uptime(),
      residentBytes: process.memoryUsage.rss(),
      logFailure: log.failure,
      program: program && { name: program.name, bytes: program.text.length },
      status,
    };
    return {
      'versions.json': () => asJson(versions()),
      'state.json': () => asJson(state),
      'profile.json': () => store.profiles.find(profile.name) ?? asJson(profile),
      'runs.json': () => asJson(store.runs.list()),
      'messages.json': () => asJson(operatorLog.entries),
      ...Object.fromEntries(log.files().map((name) => [`logs/${name}`, () => log.read(name)])),
    };
  }

  /** A bundle is wanted most when something is broken, so a part that cannot be read gives way to the reason. */
  async #pack(contents: Contents): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    const zip = new Zip((error, chunk) => {
      if (error) throw error;
      chunks.push(chunk);
    });
    for (const [name, read] of Object.entries(contents)) {
      const part = await (async () => ({ name, text: await read() }))().catch((error: unknown) => ({
        name: `${name}.failed.txt`,
        text: `It could not be read: ${messageOf(error)}\n`,
      }));
      const bytes = Buffer.from(this.#log.withoutToken(part.text));
      const file = new ZipDeflate(part.name);
      zip.add(file);
      for (let at = 0; at === 0 || at < bytes.length; at += SLICE_BYTES) {
        file.push(bytes.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= bytes.length);
        await nextTurn();
      }
    }
    zip.end();
    return Buffer.concat(chunks);
  }
}
