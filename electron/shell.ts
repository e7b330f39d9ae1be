import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserWindow } from 'electron';
import { messageOf } from '../core/control/errors.ts';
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

/** As electron-builder.yml has it. Windows shows notifications only under the name that the installer has registered. */
const APP_ID = 'org.fairpath.controller';
const TITLE = 'Fairpath';

/** An error may quote the URL, whose token is not for anyone's eyes. */
const wordsFor = (error: unknown): string => messageOf(error).replace(/#token=[\w-]+/g, '');

/** Resolves once the window shows the screen, or the application has been told to end. */
export async function runShell(electron: ElectronApi, options: ShellOptions): Promise<void> {
  const { app, dialog, Menu, Notification } = electron;
  const { dataFolder, service } = options;
  let window: BrowserWindow | undefined;
  let url = '';
  let isAtWork = (): boolean => false;

  /** Never a dialog, which would cover Stop. */
  function notify(error: unknown): void {
    const body = wordsFor(error);
    console.error(body);
    // Some desktops show no notifications, and macOS none from an unsigned application.
    if (window?.isDestroyed() === false) window.setTitle(`${TITLE}: ${body}`);
    new Notification({ title: TITLE, body }).show();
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
    if (window === undefined) {
      askBeforeClosing((window = createWindow(electron, options.icon)));
      // Windows ends a session without a signal, so the service could not stop the machine by itself.
      window.on('query-session-end', (event) => isAtWork() && event.preventDefault());
      window.on('session-end', () => void service.command(url, { type: 'stop' }).catch(notify));
    }
    window.setTitle(TITLE);
    if (found !== url) {
      isAtWork = stayAwakeDuringJobs(electron, service, found);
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

    // An AppImage passes this switch where the system allows no sandbox. Overruling it leaves the window blank.
    if (!app.commandLine.hasSwitch('no-sandbox')) app.enableSandbox();
    if (options.platform === 'win32') app.setAppUserModelId(APP_ID);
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
    dialog.showErrorBox('Fairpath cannot start', wordsFor(error));
    app.exit(1);
  }
}
