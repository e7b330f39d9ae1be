import type { BrowserWindow } from 'electron';
import type { ElectronApi } from './api.ts';

/** A page that keeps crashing is left dead. The service then holds any job, as it does without a screen. */
export const MAX_RELOADS = 3;

/** A window that can show the screen and do nothing else. */
export function createWindow(electron: ElectronApi, icon: string): BrowserWindow {
  const window = new electron.BrowserWindow({
    title: 'Fairpath',
    icon,
    width: 1366,
    height: 768,
    backgroundColor: '#1c2128',
    webPreferences: {
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
      // A covered window must go on showing the truth, and renewing a held jog.
      backgroundThrottling: false,
    },
  });
  const { webContents } = window;
  const { session } = webContents;
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.setPermissionCheckHandler(() => false);
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-redirect', (event) => event.preventDefault());
  webContents.on('will-frame-navigate', (event) => {
    const isReload = event.isMainFrame && event.url === webContents.getURL();
    if (!isReload) event.preventDefault();
  });
  let reloads = 0;
  webContents.on('render-process-gone', (_event, { reason }) => {
    // Navigating from inside this event can crash Electron itself.
    if (reason !== 'clean-exit' && reloads++ < MAX_RELOADS) setImmediate(() => window.isDestroyed() || window.reload());
  });
  window.maximize();
  return window;
}
