import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setImmediate as settle } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import type { MachineState, MachineStatus } from '../../core/control/status.ts';
import type { Greeting } from '../../core/service/launcher-link.ts';
import type { ElectronApi, ServiceAccess } from '../../electron/api.ts';
import { readArguments } from '../../electron/arguments.ts';
import { runShell } from '../../electron/shell.ts';
import { MAX_RELOADS } from '../../electron/window.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { fakeElectron, isPrevented } from './fake-electron.ts';

const SCREEN_URL = 'http://127.0.0.1:4000/#token=secret';
const OPEN_PART = {
  type: 'openFile',
  name: 'part.ngc',
  base64: btoa('M2'),
  path: expect.stringMatching(/.part\.ngc$/),
};

function setUp(state: MachineState = 'idle', job = state === 'idle' ? undefined : {}) {
  vi.spyOn(console, 'error').mockReturnValue();
  const electron = fakeElectron();
  const dataFolder = temporaryFolder();
  const part = join(dataFolder, 'part.ngc');
  writeFileSync(part, 'M2');
  const service = {
    startOrFind: vi.fn<ServiceAccess['startOrFind']>().mockResolvedValue(SCREEN_URL),
    greet: vi.fn<ServiceAccess['greet']>().mockResolvedValue({ status: { state, job } } as Greeting),
    follow: vi.fn<ServiceAccess['follow']>(),
    command: vi.fn<ServiceAccess['command']>().mockResolvedValue(),
  };
  async function run(program?: string, platform: NodeJS.Platform = 'linux') {
    await runShell(electron as unknown as ElectronApi, { dataFolder, program, platform, icon: '', service });
    return electron.windows[0];
  }
  const sent = () => service.command.mock.calls.map(([, command]) => command);
  return { electron, dataFolder, part, service, run, sent };
}

describe('starting', () => {
  test('shows the screen in a sandboxed window, and opens the program', async () => {
    const { electron, dataFolder, part, service, run, sent } = setUp();
    const window = await run(part);
    expect(electron.app.setPath).toHaveBeenCalledWith('userData', join(dataFolder, 'window'));
    expect(service.startOrFind).toHaveBeenCalledWith(dataFolder);
    expect(window.loadURL.mock.calls).toEqual([[SCREEN_URL]]);
    expect(window.options.webPreferences).toEqual({
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
      backgroundThrottling: false,
    });
    expect(sent()).toEqual([OPEN_PART]);
  });

  test('says why when the service cannot start, without the token', async () => {
    const { electron, service, run } = setUp();
    service.startOrFind.mockRejectedValue(new Error(`No answer from ${SCREEN_URL}`));
    expect(await run()).toBeUndefined();
    expect(electron.dialog.showErrorBox.mock.calls).toEqual([
      ['Fairpath cannot start', 'No answer from http://127.0.0.1:4000/'],
    ]);
    expect(electron.app.exit).toHaveBeenCalledWith(1);
  });

  test('a program that is refused still leaves the screen, with no dialog over it', async () => {
    const { electron, part, service, run } = setUp('running');
    service.command.mockRejectedValue(new Error('A job is under way.'));
    expect((await run(part)).loadURL).toHaveBeenCalledOnce();
    expect(electron.notifications).toEqual(['A job is under way.']);
    expect(electron.windows[0].setTitle).toHaveBeenLastCalledWith('Fairpath: A job is under way.');
    expect(electron.dialog.showErrorBox).not.toHaveBeenCalled();
  });

  test.each([false, true])('enables the sandbox unless it is started without one (%s)', async (isWithout) => {
    const { electron, run } = setUp();
    electron.app.commandLine.hasSwitch.mockReturnValue(isWithout);
    await run();
    expect(electron.app.enableSandbox).toHaveBeenCalledTimes(isWithout ? 0 : 1);
  });

  test("takes the installer's name on Windows", async () => {
    const { electron, run } = setUp();
    await run(undefined, 'win32');
    const appId = /^appId: (.*)/m.exec(readFileSync(new URL('../../electron-builder.yml', import.meta.url), 'utf8'));
    expect(electron.app.setAppUserModelId.mock.calls).toEqual([[appId?.[1]]]);
  });

  test('reads a path or a file URL from among the switches', () => {
    const expected = { dataFolder: resolve('data'), program: resolve('a b.ngc') };
    expect(readArguments(['--disable-gpu', 'a b.ngc', '--data', 'data'])).toEqual(expected);
    expect(readArguments(['--data=data', pathToFileURL('a b.ngc').href])).toEqual(expected);
    const withHost = pathToFileURL('a b.ngc').href.replace('file://', 'file://localhost');
    expect(readArguments(['--data=data', withHost])).toEqual(expected);
    expect(readArguments([]).program).toBeUndefined();
  });
});

test('the display stays on from the start of a job to its end, or to that of the service', async () => {
  const { electron, service, run } = setUp();
  await run();
  const { start, stop } = electron.powerSaveBlocker;
  const job = {};
  const held = [
    { state: 'jogging' },
    { state: 'starting' },
    { state: 'jogging', job },
    { state: 'held', job },
    { state: 'idle' },
    { state: 'running', manual: { kind: 'mdi' } },
    { state: 'running', manual: { kind: 'routine' } },
    undefined,
  ].map((status) => {
    service.follow.mock.calls[0][1](status as MachineStatus | undefined);
    return start.mock.calls.length - stop.mock.calls.length;
  });
  expect(held).toEqual([0, 1, 1, 1, 0, 0, 1, 0]);
  expect(stop.mock.calls).toEqual([[7], [7]]);
});

test('Windows is asked not to shut down during a job, and the machine is stopped if it does', async () => {
  const { service, run, sent } = setUp();
  const window = await run();
  expect(isPrevented(window, 'query-session-end')).toBe(false);
  service.follow.mock.calls[0][1]({ state: 'running', job: {} } as MachineStatus);
  expect(isPrevented(window, 'query-session-end')).toBe(true);
  window.emit('session-end');
  expect(sent()).toEqual([{ type: 'stop' }]);
});

describe('the page', () => {
  test('cannot leave, open windows or get a permission', async () => {
    const { webContents } = await setUp().run();
    const navigate = (url: string) => isPrevented(webContents, 'will-frame-navigate', { url, isMainFrame: true });
    expect(['file:///dropped.ngc', 'http://127.0.0.1:4000/other', SCREEN_URL].map(navigate)).toEqual([
      true,
      true,
      false,
    ]);
    expect(isPrevented(webContents, 'will-redirect')).toBe(true);
    expect(webContents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });

    const answer = vi.fn();
    webContents.session.setPermissionRequestHandler.mock.calls[0][0](webContents, 'media', answer);
    expect(answer.mock.calls).toEqual([[false]]);
    expect(webContents.session.setPermissionCheckHandler.mock.calls[0][0]()).toBe(false);
  });

  test('is reloaded after a crash, but not for ever', async () => {
    const window = await setUp().run();
    for (let crash = 0; crash < 10; crash++) window.webContents.emit('render-process-gone', {}, { reason: 'crashed' });
    await settle();
    expect(window.reload).toHaveBeenCalledTimes(MAX_RELOADS);
  });
});

describe('a second instance', () => {
  test('hands over its program and quits', async () => {
    const { electron, part, service, run } = setUp();
    electron.app.requestSingleInstanceLock.mockReturnValue(false);
    expect(await run(part)).toBeUndefined();
    expect(electron.app.requestSingleInstanceLock).toHaveBeenCalledWith({ program: part });
    expect(electron.app.quit).toHaveBeenCalledOnce();
    expect(service.startOrFind).not.toHaveBeenCalled();
  });

  test('brings the one window forward with its program, and does not reload it', async () => {
    const { electron, part, run, sent } = setUp();
    const window = await run();
    window.isMinimized.mockReturnValue(true);
    electron.app.emit('second-instance', {}, [], '/', { program: part });
    await settle();
    expect(electron.windows).toHaveLength(1);
    expect([window.restore, window.focus, window.loadURL].map(({ mock }) => mock.calls.length)).toEqual([1, 2, 1]);
    expect(sent()).toEqual([OPEN_PART]);
  });

  test('revives a window whose service has ended', async () => {
    const { electron, service, run } = setUp();
    const window = await run();
    service.startOrFind.mockResolvedValue('http://127.0.0.1:4001/#token=new');
    electron.app.emit('second-instance', {}, [], '/', { program: null });
    await settle();
    expect(window.loadURL).toHaveBeenLastCalledWith('http://127.0.0.1:4001/#token=new');
  });

  test('keeps the token out of the notice when the screen does not load', async () => {
    const { electron, service, run } = setUp();
    const window = await run();
    service.startOrFind.mockResolvedValue('http://127.0.0.1:4001/#token=new');
    window.loadURL.mockRejectedValue(new Error("ERR_FAILED loading 'http://127.0.0.1:4001/#token=new'"));
    electron.app.emit('second-instance', {}, [], '/', { program: null });
    await settle();
    expect(electron.notifications).toEqual(["ERR_FAILED loading 'http://127.0.0.1:4001/'"]);
  });

  test("macOS's open-file is kept even when it comes before the window", async () => {
    const { electron, part, run, sent } = setUp();
    const started = run();
    expect(isPrevented(electron.app, 'open-file', {}, part)).toBe(true);
    await started;
    await settle();
    expect(sent()).toEqual([OPEN_PART]);
  });
});

describe('closing', () => {
  test.each([
    ['idle', undefined, ['endWhenUnused']],
    ['running', 'Keep open', []],
    ['held', 'Keep open', []],
    ['jogging', 'Keep open', []],
    ['running', 'Feed hold and close', ['feedHold', 'endWhenUnused']],
    ['paused', 'Stop and close', ['stop', 'endWhenUnused']],
  ] as const)('while %s, answering %s', async (state, answer, commands) => {
    const { electron, run, sent } = setUp(state);
    electron.dialog.showMessageBox.mockImplementation(async (_window, { buttons, defaultId, cancelId }) => {
      expect([buttons[defaultId], buttons[cancelId]]).toEqual(['Keep open', 'Keep open']);
      return { response: buttons.indexOf(answer) };
    });
    const window = await run();
    expect([isPrevented(window, 'close'), isPrevented(window, 'close')]).toEqual([true, true]);
    await settle();
    expect(electron.notifications).toEqual([]);
    expect(electron.dialog.showMessageBox).toHaveBeenCalledTimes(answer === undefined ? 0 : 1);
    expect(sent().map(({ type }) => type)).toEqual(commands);
    expect(window.destroy).toHaveBeenCalledTimes(answer === 'Keep open' ? 0 : 1);
  });

  test.each([
    ['is silent', new Error('The service does not answer.'), 1],
    ['has gone', Object.assign(new Error('refused'), { code: 'ECONNREFUSED' }), 0],
  ])('when the service %s', async (_, error, questions) => {
    const { electron, service, run } = setUp();
    const window = await run();
    service.greet.mockRejectedValue(error);
    service.command.mockRejectedValue(error);
    electron.dialog.showMessageBox.mockResolvedValue({ response: 2 });
    isPrevented(window, 'close');
    await settle();
    expect(electron.dialog.showMessageBox).toHaveBeenCalledTimes(questions);
    expect(window.destroy).toHaveBeenCalledOnce();
  });
});
