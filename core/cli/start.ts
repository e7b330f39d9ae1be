import { messageOf } from '../control/errors.ts';
import { commandService } from '../service/launcher-link.ts';
import { PACKAGE_FOLDER } from '../service/locations.ts';
import { findElectron, openScreen } from '../service/open-screen.ts';
import { readProgramFile } from '../service/program-file.ts';
import type { Service } from '../service/service.ts';
import { startOrFindService } from '../service/start-or-find.ts';
import { resolveDataFolder } from '../store/data-folder.ts';
import { Refusal } from './errors.ts';
import { loadMachine } from './machine.ts';

export interface ApplicationOptions {
  readonly program?: string;
  readonly data?: string;
  readonly port?: number;
  readonly open: boolean;
  readonly machine?: string;
}

/** This process becomes the service, and this resolves when that ends; or it hands over to the one that is running. */
export async function startApplication(options: ApplicationOptions): Promise<void> {
  try {
    await start(options);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(messageOf(error), { cause: error });
  }
}

async function start({ program, data, port, open, machine }: ApplicationOptions): Promise<void> {
  // Bad input is refused before anything is created.
  const openProgram = program === undefined ? undefined : readProgramFile(program);
  const profileJson = machine === undefined ? undefined : (await loadMachine(machine, data)).text;
  const dataFolder = resolveDataFolder(data);

  const { url, own } = await startOrFindService({ dataFolder, port, profileJson });
  if (own) stopMachineBeforeEnding(own);
  else console.error(`Fairpath is already running for ${dataFolder}, on port ${new URL(url).port}.`);

  try {
    if (openProgram) await commandService(url, openProgram);
  } catch (cause) {
    await own?.shutDown();
    throw new Refusal(`Cannot open ${program}: ${messageOf(cause)}`, { cause });
  }
  console.log(url);
  if (open) await openScreen(url, dataFolder, findElectron(PACKAGE_FOLDER));

  const failure = await own?.ended;
  if (failure !== undefined) throw new Refusal(failure);
}

/** The offline commands exit at once on these. A service must first bring the machine to rest. */
function stopMachineBeforeEnding(service: Service): void {
  // A repeated signal hurries nothing: Ctrl+C arrives twice, from the terminal and through the launcher.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) process.on(signal, () => void service.shutDown());
  process.removeAllListeners('uncaughtException').on('uncaughtException', (error) => {
    void service.shutDown(
      `Fairpath has failed (${messageOf(error)}), so it is stopping the machine and shutting down.`,
    );
  });
  // The terminal or the window that started the service may go before it does.
  for (const stream of [process.stdout, process.stderr])
    stream.removeAllListeners('error').on('error', () => undefined);
}
