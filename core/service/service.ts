// Puts the service together, and takes it apart again in the opposite order.
import type { Clock } from '../control/clock.ts';
import { codeOf, messageOf } from '../control/errors.ts';
import { DEFAULT_MACHINE, PRESETS } from '../machine/presets.ts';
import { readProfile } from '../machine/read-profile.ts';
import { describeDiskFault } from '../store/disk-words.ts';
import { openStore } from '../store/store.ts';
import { removeAddress, writeAddress } from './address.ts';
import { bridgeOutsideAppImage } from './bridge-copy.ts';
import type { StartMotion } from './live-machine.ts';
import { bridgePath, SCREEN_FOLDER, startWorker } from './locations.ts';
import { lockDataFolder } from './lock.ts';
import { Log } from './log.ts';
import { Clients } from './server/clients.ts';
import { readScreenFiles } from './server/screen-files.ts';
import { startServer } from './server/server.ts';
import { Session } from './session.ts';
import { Supervisor } from './supervisor.ts';
import { systemClock } from './system-clock.ts';
import { inhibitorFor, type Inhibitor } from './wakefulness.ts';

export interface ServiceOptions {
  readonly dataFolder: string;
  /** Any free one unless given. */
  readonly port?: number;
  /** JSON text of a profile to store and select. Otherwise the last one selected applies, or at first the default. */
  readonly profileJson?: string;
  readonly screenFolder?: string;
  /** Times the absence of screens, and the backups. Motion has its own. */
  readonly clock?: Clock;
  readonly startMotion?: StartMotion;
  readonly inhibitor?: Inhibitor;
}

export interface Service {
  readonly url: string;
  /** Resolves once everything is closed: to what went wrong, or to undefined after an orderly end. */
  readonly ended: Promise<string | undefined>;
  /** Stops the machine, waits for rest, records the run and closes. With a cause, the screens are told it first. */
  shutDown(failure?: string): Promise<string | undefined>;
}

type Undo = () => void | Promise<void>;

/** Runs every step, last first, whatever becomes of the others. Resolves to the first failure. */
async function unwind(steps: Undo[]): Promise<string | undefined> {
  let failure: string | undefined;
  for (const step of steps.splice(0).reverse()) {
    try {
      await step();
    } catch (error) {
      failure ??= messageOf(error);
    }
  }
  return failure;
}

/** Starts a service in this process. Undefined if the data folder already has one. */
export async function startService(options: ServiceOptions): Promise<Service | undefined> {
  const lock = lockDataFolder(options.dataFolder);
  if (lock === undefined) return undefined;
  const undo: Undo[] = [() => lock.release()];
  try {
    return await assemble(options, undo);
  } catch (error) {
    await unwind(undo);
    if (!/^(ENOSPC|EDQUOT|EROFS|SQLITE_)/.test(String(codeOf(error)))) throw error;
    throw new Error(`Fairpath cannot start. ${describeDiskFault(error, options.dataFolder)}`, { cause: error });
  }
}

async function assemble(options: ServiceOptions, undo: Undo[]): Promise<Service> {
  const { dataFolder, port = 0, screenFolder = SCREEN_FOLDER, clock = systemClock } = options;
  const { startMotion = (setup) => startWorker('motion/motion-thread', setup) } = options;
  const { inhibitor = inhibitorFor(process.platform, process.env) } = options;
  removeAddress(dataFolder);
  const files = readScreenFiles(screenFolder);
  const store = openStore(dataFolder);
  undo.push(() => store.close());
  const log = new Log(dataFolder);
  const { logger } = log;
  undo.push(
    () => log.close(),
    () => logger.info('service ended'),
  );
  // In the environment, which each motion thread inherits.
  process.env.FAIRPATH_ETHERCAT_BRIDGE = bridgeOutsideAppImage(bridgePath(), dataFolder, process.env);

  const profileJson = options.profileJson ?? store.profiles.selected() ?? PRESETS.get(DEFAULT_MACHINE);
  if (profileJson === undefined) throw new Error('There is no machine profile. Name one with --machine.');
  const profile = readProfile(profileJson);
  const clients = new Clients(clock, logger);
  const session = new Session({
    profile,
    namedProfileJson: options.profileJson,
    store,
    clock,
    audience: clients,
    log,
    startMotion,
    inhibitor,
  });
  undo.push(async () => void (await session.end()));
  await session.start();

  const ended = Promise.withResolvers<string | undefined>();
  let ending = false;
  let firstFailure: string | undefined;
  function shutDown(failure?: string): Promise<string | undefined> {
    firstFailure ??= failure;
    if (failure !== undefined) clients.reportProblem(failure);
    if (!ending) void unwind(undo).then((late) => ended.resolve(firstFailure ?? late));
    ending = true;
    return ended.promise;
  }

  const supervisor = new Supervisor(session, clients, () => void shutDown());
  undo.push(() => supervisor.close());
  const server = await startServer({
    port,
    files,
    logger,
    onSocket: (socket, guest) => supervisor.admit(socket, guest),
  });
  log.conceal(server.token);
  undo.push(() => server.close());
  // Only now, so that a profile which cannot be driven is not the one that the next start tries.
  session.profiles.adopt(profile.name, profileJson);
  writeAddress(dataFolder, server.url);
  // Undone before the server, so that the screens see the machine stop.
  undo.push(async () => {
    if (!(await session.end())) throw new Error('The machine was not seen to come to rest. Check it.');
  });
  undo.push(() => removeAddress(dataFolder));

  void session.died.then((cause) =>
    shutDown(
      `Motion control has failed (${cause}), so Fairpath is shutting down. Check the machine, then start again.`,
    ),
  );
  logger.info({ port: server.port, machine: profile.name }, 'service started');
  return { url: server.url, ended: ended.promise, shutDown };
}
