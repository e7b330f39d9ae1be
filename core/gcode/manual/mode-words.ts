// The modes that pass from one manual text to the next, as G-code words. What is written here reads back the same.
import { F, lettersOf, P, S, T } from '../block.ts';
import { CodeBook } from '../code-book.ts';
import { codeFor, isPlainMotion, PATH_MODES, PLAIN_MOTIONS, PLANES, type Group } from '../codes.ts';
import { DialectWatch } from '../dialects.ts';
import { FindingList } from '../findings.ts';
import { exact, significant } from '../rounding.ts';
import type { State } from '../state.ts';
import { excerpt } from '../syntax/faults.ts';
import { Scanner } from '../syntax/scanner.ts';
import { isToolNumber } from '../tool-rack.ts';
import { INCHES, SECONDS_PER_MINUTE } from '../units.ts';

const MODE_GROUPS: readonly Group[] = [
  'motion',
  'cycle',
  'plane',
  'units',
  'distance',
  'centreDistance',
  'feedMode',
  'pathMode',
  'returnLevel',
  'overrides',
];
const MODE_LETTERS = lettersOf('FPST');
/** Of a number that a change of units has made endless. */
const CONVERTED_DIGITS = 6;

/** The words mean the same in every dialect, and no motion mode holds unless they name one. */
export function readModeWords(words: string, { modes, outputs, tools, findings }: State): void {
  const own = new FindingList();
  const block = new Scanner({
    codes: new CodeBook('linuxcnc', []),
    parameters: { read: () => 'no parameter is a mode', exists: () => false },
    watch: new DialectWatch('linuxcnc', own),
    findings: own,
    blockDelete: false,
  }).scan(words, 1);
  modes.motion = 'none';
  modes.unitsSource = 'stated';
  const areModes =
    own.faultCount === 0 &&
    !block.statement &&
    !block.hasAny(~MODE_LETTERS) &&
    block.codes.slice(0, block.codeCount).every(({ group }) => MODE_GROUPS.includes(group)) &&
    isPlainMotion(block.setting('motion') ?? 'line') &&
    isToolNumber(block.value(T) ?? 0) &&
    [F, P, S].every((letter) => (block.value(letter) ?? 0) >= 0);
  if (!areModes) return findings.fault(1, `"${excerpt(words)}" is not a list of modes to start from`);

  // Set first, or an F beside them would be read in the units before.
  modes.units = modes.feedUnits = block.setting('units') ?? modes.units;
  modes.update(block);
  if (outputs.direction === 'off') outputs.speed = block.value(S) ?? 0;
  outputs.areOverridesLocked = block.setting('overrides') === 'locked';
  tools.selected = block.value(T);
}

/** Only G0 to G3 are kept, so that a probe or a cycle never carries over. Rare modes show only while they are set. */
export function writeModeWords({ modes, outputs, tools }: State, returnsToInitialAtFirst: boolean): string {
  const { motion, units, feedUnits, toleranceMm, pathMode } = modes;
  const converted = (mm: number): string => exact(Number((mm / units.millimetres).toPrecision(CONVERTED_DIGITS)));
  const perMinute = modes.feed * SECONDS_PER_MINUTE;
  const feed = feedUnits === units ? exact(significant(perMinute)) : converted(perMinute * feedUnits.millimetres);
  return [
    isPlainMotion(motion) && codeFor(PLAIN_MOTIONS, (setting) => setting === motion),
    codeFor(PLANES, (plane) => plane[2] === modes.plane[2]),
    units === INCHES ? 'G20' : 'G21',
    modes.isIncremental ? 'G91' : 'G90',
    modes.areCentresAbsolute && 'G90.1',
    modes.isInverseTime ? 'G93' : 'G94',
    pathMode !== 'blend' && codeFor(PATH_MODES, (setting) => setting === pathMode),
    toleranceMm !== undefined && `G64 P${converted(toleranceMm)}`,
    modes.returnsToInitial !== returnsToInitialAtFirst && (modes.returnsToInitial ? 'G98' : 'G99'),
    outputs.areOverridesLocked && 'M49',
    perMinute > 0 && !modes.isInverseTime && `F${feed}`,
    outputs.speed > 0 && `S${exact(outputs.speed)}`,
    tools.selected !== undefined && tools.selected !== tools.current && `T${tools.selected}`,
  ]
    .filter((word) => word !== false)
    .join(' ');
}
