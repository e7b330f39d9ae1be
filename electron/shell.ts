import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserWindow } from 'electron';
import { messageOf } from '../core/control/message-of.ts';
import { readProgramFile } from '../core/service/program-file.ts';
import type { ElectronApi, ServiceAccess } from './api.ts';
import type { ShellArguments } from './arguments.ts';
import { prepareToClose } from './closing.ts';
import { stayAwakeDuringJobs } from './stay-awake.ts';
import { createWindow } from './window.ts';

export interface ShellOptions extends ShellArguments {
  readonly platform: NodeJS.Platform;
  readonly icon: string;
  readonly service: ServiceAccess;
}

/** Resolves once the window shows the screen, or the application has been told to end. */
export async function runShell(electron: ElectronApi, options: ShellOptions): Promise<void> {
  const { app, dialog, Menu, Notification } = electron;
  const { dataFolder, service } = options;
  let window: BrowserWindow | undefined;
  let url = '';

  /** Never a dialog, which would cover Stop. */
  function notify(error: unknown): void {
    console.error(messageOf(error));
    new Notification({ title: 'Fairpath', body: messageOf(error) }).show();
  }

  function askBeforeClosing(shown: BrowserWindow): void {
    let asking = false;
    shown.on('close', (event) => {
      event.preventDefault();
      if (asking) return;
      asking = true;
      void prepareToClose(electron, shown, service, url)
        .then((mayClose) => mayClose && shown.destroy(), notify)
        .finally(() => (asking = false));
    });
  }

  /** Looks for the service each time, so starting Fairpath again revives a window whose service has ended. */
  async function show(program: string | undefined): Promise<void> {
    const found = await service.startOrFind(dataFolder);
    if (window === undefined) askBeforeClosing((window = createWindow(electron, options.icon)));
    if (found !== url) {
      stayAwakeDuringJobs(electron, service, found);
      await window.loadURL((url = found));
    }
    if (window.isMinimized()) window.restore();
    window.focus();
    if (program !== undefined) await open(program).catch(notify);
  }

  async function open(program: string): Promise<void> {
    await service.command(url, readProgramFile(program));
  }

  try {
    // Electron's lock is in this folder, which makes it one window for each data folder.
    const windowFolder = join(dataFolder, 'window');
    mkdirSync(windowFolder, { recursive: true, mode: 0o700 });
    app.setPath('userData', windowFolder);
    if (!app.requestSingleInstanceLock({ program: options.program ?? null })) return app.quit();

    app.enableSandbox();
    // On macOS, Quit and the clipboard keys exist only as menu items.
    const macMenu = options.platform === 'darwin';
    Menu.setApplicationMenu(macMenu ? Menu.buildFromTemplate([{ role: 'appMenu' }, { role: 'editMenu' }]) : null);

    const started = app.whenReady().then(() => show(options.program));
    let queue = started;
    const showLater = (program: unknown): void => {
      queue = queue.then(() => show(typeof program === 'string' ? program : undefined)).catch(notify);
    };
    app.on('second-instance', (_event, _argv, _folder, data) => showLater((data as { program?: unknown })?.program));
    app.on('open-file', (event, path) => {
      event.preventDefault();
      showLater(path);
    });
    await started;
  } catch (error) {
    // An error may quote the URL, whose token is not for anyone's eyes.
    dialog.showErrorBox('Fairpath cannot start', messageOf(error).replace(/#token=[\w-]+/g, ''));
    app.exit(1);
  }
}
