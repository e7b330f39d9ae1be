// Runs the built command with the bytecode that the build has kept for it. Node's own cache holds only what is compiled
// before a file runs, which leaves every function to be compiled again at each start.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { dirname, join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

/**
 * Runs `entry` and the chunks beside it that it asks for. V8 passes over bytecode from another version of itself.
 * @param {string} entry
 * @returns {Map<string, import('node:vm').Script>} Each file's script, by where its bytecode is kept. Later chunks join it.
 */
export function loadBundle(entry) {
  const folder = dirname(entry);
  const requireOutside = createRequire(entry);
  /** @type {Map<string, { exports: unknown }>} */
  const modules = new Map();
  /** @type {Map<string, import('node:vm').Script>} */
  const scripts = new Map();

  /** @type {(name: string) => unknown} */
  const requireAny = (name) => (name.startsWith('./') ? load(join(folder, name)) : requireOutside(name));

  /** @type {(file: string) => unknown} */
  function load(file) {
    const loaded = modules.get(file);
    if (loaded) return loaded.exports;
    const bytecodeFile = `${file}.bytecode`;
    const script = new Script(
      `(function (exports, require, module, __filename, __dirname) {${readFileSync(file)}\n})`,
      {
        filename: file,
        cachedData: existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined,
      },
    );
    const module = { exports: {} };
    modules.set(file, module);
    scripts.set(bytecodeFile, script);
    script.runInThisContext()(module.exports, requireAny, module, file, folder);
    return module.exports;
  }

  load(entry);
  return scripts;
}
