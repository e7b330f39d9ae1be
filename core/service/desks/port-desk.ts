// The serial ports, apart from the machine in use. What speaks to a board is loaded only when it is asked for.
import { realpath } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../control/errors.ts';
import type { Inspector } from '../../drives/serial/inspection.ts';
import { listPorts } from '../../drives/serial/list-ports.ts';
import { Port } from '../../drives/serial/port.ts';
import { startPortProcess } from '../locations.ts';
import type { ConnectionTest, TestOrder } from '../protocol/ports.ts';
import type { Response } from '../protocol/queries.ts';
import { systemClock } from '../system-clock.ts';
import type { Workplace } from './workplace.ts';

const POLL_MS = 5;
/** Longer than any board needs, a restart included. */
const TEST_SECONDS = 30;

const INSPECTORS: Record<TestOrder['drive'], () => Promise<Inspector>> = {
  klipper: async () => (await import('../../drives/serial/inspect-klipper.ts')).inspectKlipper,
  grbl: async () => (await import('../../drives/serial/inspect-grbl.ts')).inspectGrbl,
};

const deviceOf = (port: string): Promise<string> => realpath(port).catch(() => port);

export class PortDesk {
  readonly #place: Workplace;
  #isTesting = false;

  constructor(place: Workplace) {
    this.#place = place;
  }

  async list(): Promise<Response> {
    try {
      return { answer: await listPorts() };
    } catch (error) {
      return `The ports could not be listed (${messageOf(error)}). Type the port's name instead.`;
    }
  }

  async test(order: TestOrder): Promise<Response> {
    if (this.#isTesting) return 'A connection is being tested. Wait for its result.';
    this.#isTesting = true;
    try {
      const found = (await this.#whyNot(order)) ?? (await inspect(order));
      if (typeof found === 'string') return `${found}.`;
      this.#place.operatorLog.add('info', `Tested ${order.port}: ${found.firmware} answers.`);
      return { answer: found };
    } finally {
      this.#isTesting = false;
    }
  }

  async #whyNot({ port }: TestOrder): Promise<string | undefined> {
    const { profile, status } = this.#place.machine();
    if (!profile.connection || profile.connection.type === 'ethercat' || status?.link?.state === 'lost')
      return undefined;
    const isSame = (await deviceOf(port)) === (await deviceOf(profile.connection.port));
    return isSame
      ? `${profile.name} is in use on this port. Its firmware shows on the Connection tab, and its switches under Inputs`
      : undefined;
  }
}

async function inspect(order: TestOrder): Promise<ConnectionTest | string> {
  const inspector = await INSPECTORS[order.drive]();
  const port = new Port(order, systemClock, { start: startPortProcess });
  const inspection = inspector(order, systemClock, port.open);
  const deadline = systemClock.now() + TEST_SECONDS;
  try {
    for (; systemClock.now() < deadline; await sleep(POLL_MS)) {
      const { done, value } = inspection.next();
      if (done) return value;
    }
    return `The test did not finish in ${TEST_SECONDS} seconds. Switch the board off and on`;
  } finally {
    await port.close();
  }
}
