import { EventEmitter } from 'node:events';
import type { BrowserWindowConstructorOptions } from 'electron';
import { vi } from 'vitest';

/** Emits an event as Electron does, and tells whether a listener prevented its default. */
export function isPrevented(emitter: EventEmitter, name: string, details = {}, ...args: unknown[]): boolean {
  const preventDefault = vi.fn();
  emitter.emit(name, { ...details, preventDefault }, ...args);
  return preventDefault.mock.calls.length > 0;
}

export class FakeWindow extends EventEmitter {
  readonly options: BrowserWindowConstructorOptions;
  readonly loadURL = vi.fn<(url: string) => Promise<void>>().mockResolvedValue();
  readonly isMinimized = vi.fn(() => false);
  readonly isDestroyed = vi.fn(() => false);
  readonly maximize = vi.fn();
  readonly restore = vi.fn();
  readonly focus = vi.fn();
  readonly setTitle = vi.fn();
  readonly reload = vi.fn();
  readonly destroy = vi.fn();
  readonly webContents = Object.assign(new EventEmitter(), {
    getURL: () => this.loadURL.mock.lastCall?.[0],
    setWindowOpenHandler: vi.fn(),
    session: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() },
  });

  constructor(options: BrowserWindowConstructorOptions) {
    super();
    this.options = options;
  }
}

export function fakeElectron() {
  const windows: FakeWindow[] = [];
  const notifications: string[] = [];
  return {
    windows,
    notifications,
    app: Object.assign(new EventEmitter(), {
      setPath: vi.fn(),
      requestSingleInstanceLock: vi.fn(() => true),
      enableSandbox: vi.fn(),
      setAppUserModelId: vi.fn(),
      commandLine: { hasSwitch: vi.fn(() => false) },
      whenReady: vi.fn(async () => undefined),
      quit: vi.fn(),
      exit: vi.fn(),
    }),
    powerSaveBlocker: { start: vi.fn(() => 7), stop: vi.fn() },
    dialog: { showErrorBox: vi.fn(), showMessageBox: vi.fn() },
    Menu: { setApplicationMenu: vi.fn(), buildFromTemplate: vi.fn((template: unknown) => template) },
    BrowserWindow: class extends FakeWindow {
      constructor(options: BrowserWindowConstructorOptions) {
        super(options);
        windows.push(this);
      }
    },
    Notification: class {
      readonly show: () => void;
      constructor({ body }: { body: string }) {
        this.show = () => notifications.push(body);
      }
    },
  };
}
