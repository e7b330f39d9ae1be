import type { BrowserWindow } from 'electron';
import { codeOf, messageOf } from '../core/control/errors.ts';
import type { Command } from '../core/service/protocol/messages.ts';
import { isUnderWay } from '../core/service/protocol/states.ts';
import type { ElectronApi, ServiceAccess } from './api.ts';

/** The question covers the screen's own Feed hold and Stop, so it offers both. Enter, Space and Escape keep it open. */
const CHOICES: readonly { readonly label: string; readonly command?: Command }[] = [
  { label: 'Keep open' },
  { label: 'Feed hold and close', command: { type: 'feedHold' } },
  { label: 'Stop and close', command: { type: 'stop' } },
];

/** A service that is there but does not answer may well be running a job. */
async function mayBeInJob(service: ServiceAccess, url: string): Promise<boolean> {
  try {
    return isUnderWay((await service.greet(url)).status);
  } catch (error) {
    return codeOf(error) !== 'ECONNREFUSED';
  }
}

/** Asks first during a job, and lets the service go. Resolves to whether the window may close. */
export async function prepareToClose(
  { dialog }: ElectronApi,
  window: BrowserWindow,
  service: ServiceAccess,
  url: string,
): Promise<boolean> {
  // If a command does not get through, the service still holds the job once its screen has gone.
  const send = (command: Command): Promise<void> =>
    service.command(url, command).catch((error: unknown) => console.error(`${command.type}: ${messageOf(error)}`));

  if (await mayBeInJob(service, url)) {
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: 'A job is under way. Close the window?',
      detail: 'A feed hold leaves the spindle and coolant on; open Fairpath again to resume. Stop ends the job.',
      buttons: CHOICES.map(({ label }) => label),
      defaultId: 0,
      cancelId: 0,
      noLink: true,
    });
    const { command } = CHOICES[response];
    if (command === undefined) return false;
    await send(command);
  }
  await send({ type: 'endWhenUnused' });
  return true;
}
