// Lines a second of the interpreter and of LinuxCNC's rs274 (Debian's linuxcnc-uspace), on the same million-line files.
// Each reading is a fresh process's first, from the file's bytes. Fails below 5 times rs274, by processor time.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeText } from '../../core/gcode/decode.ts';
import { interpret } from '../../core/gcode/interpret.ts';
import { countLines } from '../../core/gcode/lines.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { surfacingProgram } from '../support/surfacing.js';

const LINES = 1_000_000;
const ROUNDS = 5;
const MIN_RATIO = 5;

/** Numbered lines, of which every other is an arc. */
function contourProgram(lines) {
  const blocks = Array.from({ length: lines }, (_, index) => {
    const end = `X${(0.25 * (index % 1000)).toFixed(3)} Y${(0.2 * Math.floor(index / 1000)).toFixed(3)}`;
    return `N${index} ${index % 2 === 0 ? `G1 ${end}` : `G2 ${end} I0.125 J-0.300`}`;
  });
  return `G21 G90 G17\nS9000 M3 F1200\n${blocks.join('\n')}\nM30\n`;
}

function printOwnTimes(file) {
  const [since, used] = [performance.now(), process.cpuUsage()];
  const start = { position: [0, 0, 0, 0], offsets: ZERO_OFFSETS, workSystem: 'G54' };
  const { findings } = interpret(decodeText(readFileSync(file)), start);
  const { user, system } = process.cpuUsage(used);
  if (findings.length > 0) throw new Error(findings[0].message);
  console.log((performance.now() - since) / 1000, user / 1e6, system / 1e6);
}

function timesOf(command, args, cwd) {
  const [wall, user, system] = execFileSync(command, args, { cwd, encoding: 'utf8' }).split(' ').map(Number);
  return { wall, processor: user + system };
}

function compare(name, text, folder) {
  const file = join(folder, 'program.ngc');
  writeFileSync(file, text);
  const script = 'TIMEFORMAT="%R %U %S"; { time rs274 -g "$0" /dev/null >/dev/null 2>&1; } 2>&1';
  const rounds = Array.from({ length: ROUNDS }, () => [
    timesOf(process.execPath, [fileURLToPath(import.meta.url), file], folder),
    timesOf('bash', ['-c', script, file], folder),
  ]);
  const lines = countLines(text);
  console.log(`${name}: ${lines} lines, ${(text.length / 1e6).toFixed(1)} MB, the best of ${ROUNDS} rounds`);
  for (const clock of ['wall', 'processor']) {
    // Other work on the machine only ever adds time.
    const [ours, theirs] = [0, 1].map((reader) => Math.min(...rounds.map((round) => round[reader][clock])));
    const rate = (seconds) => `${(lines / seconds / 1e6).toFixed(2)} million lines/s`;
    console.log(`  by ${clock} time: ${rate(ours)}, rs274 ${rate(theirs)}, ${(theirs / ours).toFixed(1)} times`);
    if (clock === 'processor' && theirs / ours < MIN_RATIO) process.exitCode = 1;
  }
}

if (process.argv[2]) printOwnTimes(process.argv[2]);
else {
  execFileSync('bash', ['-c', 'command -v rs274 || { echo "Install linuxcnc-uspace for rs274." >&2; exit 1; }']);
  const folder = mkdtempSync(join(tmpdir(), 'fairpath-bench-'));
  try {
    compare('Surfacing', surfacingProgram(LINES), folder);
    compare('Lines and arcs', contourProgram(LINES), folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
