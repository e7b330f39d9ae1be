// Preloaded into Node, this is enough of Electron for the packed shell to start. It prints the URL that the window loads.
const { EventEmitter } = process.getBuiltinModule('node:events');
const Module = process.getBuiltinModule('node:module');

/** Any other method does nothing. */
const lenient = (members) =>
  new Proxy(Object.assign(new EventEmitter(), members), { get: (target, name) => target[name] ?? (() => undefined) });

const electron = {
  app: lenient({
    commandLine: lenient(),
    requestSingleInstanceLock: () => true,
    whenReady: async () => undefined,
    exit: process.exit,
  }),
  BrowserWindow: function () {
    return lenient({ webContents: lenient({ session: lenient() }), loadURL: async (url) => console.log(url) });
  },
  Menu: lenient(),
  dialog: { showErrorBox: console.error },
  powerSaveBlocker: lenient(),
};

const load = Module._load;
Module._load = (name, ...rest) => (name === 'electron' ? electron : load(name, ...rest));
// A packed application's arguments follow its executable.
process.argv.splice(1, 1);
