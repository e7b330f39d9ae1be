// The command line's grammar. Each command imports its code when it runs, so none pays for another's start-up.
import { existsSync } from 'node:fs';
import { Command, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { DIALECTS } from '../gcode/start.ts';
import { METHOD_NAMES } from '../methods/choice.ts';
import type { CompareOptions } from './compare.ts';
import { addDrawingOptions } from './drawing-options.ts';
import type { ExpandOptions } from './expand.ts';
import type { JobOptions, OfflineJob } from './inputs.ts';
import { addMethodOptions, parseMethods } from './method-options.ts';
import { addAction, parseHeight, parseLine, parseLines, parseOrigin, parsePort, type TimedAction } from './options.ts';

const MACHINE_HELP = "a profile's JSON file, a preset, or a stored profile's name";
const DATA_HELP = 'the folder to look for a stored profile in';

interface StartOptions {
  readonly data?: string;
  readonly port?: number;
  readonly open: boolean;
  readonly machine?: string;
}

interface MotionOptions extends JobOptions {
  readonly json?: true;
  readonly at?: TimedAction[];
  readonly surface?: number;
  readonly slowed?: true;
}

/** Throws a CommanderError for wrong usage, and after printing help. */
export async function runCommandLine(args: readonly string[]): Promise<void> {
  const root = new Command('fairpath')
    .description('A CNC controller. Without a command, starts the application and prints the URL of its screen.')
    .usage('[PROGRAM] [options]\n       fairpath <command> PROGRAM [options]')
    .version(manifest.version)
    .exitOverride()
    .enablePositionalOptions()
    .helpCommand(true)
    .showHelpAfterError('Add --help to see the usage.');
  addStart(root);
  addPlan(root);
  addRun(root);
  addCheck(root);
  addExpand(root);
  addCompare(root);
  refuseMistypedCommand(root, args[0]);
  await root.parseAsync(args, { from: 'user' });
}

/** A bare word would otherwise be taken for a program to open. */
function refuseMistypedCommand(root: Command, first: string | undefined): void {
  const names = root.commands.map((command) => command.name());
  if (first === undefined || !/^\w[\w-]*$/.test(first) || [...names, 'help'].includes(first)) return;
  if (existsSync(first)) return;
  root.error(`error: '${first}' is neither a command nor a file. The commands are ${names.join(', ')}.`);
}

function addStart(root: Command): void {
  root
    .argument('[PROGRAM]', 'a G-code file, or a DXF or SVG drawing, to open')
    .option('--data <DIR>', 'the folder for profiles, offsets, programs and runs')
    .option('--port <N>', 'the port on this computer to serve the screen on', parsePort)
    .option('--no-open', 'open no window')
    .option('--machine <M>', MACHINE_HELP)
    .hook('preSubcommand', (_, command) => {
      const early = root.options.find((option) => root.getOptionValueSource(option.attributeName()) === 'cli');
      if (early) root.error(`error: '${early.long}' comes before '${command.name()}'. Put options after the command.`);
    })
    .action(async (program: string | undefined, { data, port, open, machine }: StartOptions) => {
      const { startApplication } = await import('./start.ts');
      await startApplication({ program, data, port, open, machine });
    });
}

function programCommand(root: Command, name: string, description: string): Command {
  const command = root
    .command(name)
    .description(description)
    .argument('<PROGRAM>', 'a G-code file, or a DXF or SVG drawing')
    .option('--origin <X,Y,Z>', "G54's zero in machine coordinates, in mm", parseOrigin)
    .option('--tools <TABLE>', 'a LinuxCNC tool table, in mm')
    .addOption(new Option('--dialect <NAME>', "whose rules to read by, in place of the profile's").choices(DIALECTS))
    .option('--block-delete', 'pass over the lines that start with /');
  return addDrawingOptions(command);
}

function jobCommand(root: Command, name: string, description: string): Command {
  return programCommand(root, name, description)
    .requiredOption('--machine <M>', MACHINE_HELP)
    .option('--data <DIR>', DATA_HELP);
}

function motionCommand(root: Command, name: string, description: string): Command {
  return addMethodOptions(jobCommand(root, name, description))
    .option('--setpoints <FILE>', 'write the commanded position in each period as CSV')
    .option('--json', 'print the result as JSON');
}

function withFromLine(command: Command): Command {
  return command.option(
    '--from-line <N>',
    'start the job from this line of the file, by way of an approach',
    parseLine,
  );
}

async function loadJob(file: string, options: JobOptions): Promise<OfflineJob> {
  return (await import('./inputs.ts')).loadJob(file, options);
}

function addPlan(root: Command): void {
  withFromLine(motionCommand(root, 'plan', 'plan a program and print its cycle time'))
    .option('--slowed', "give a published method's motion as the machine would run it, slowed to its limits")
    .action(async (file: string, options: MotionOptions) => {
      const job = await loadJob(file, options);
      const { plan } = await import('./plan.ts');
      const asPublished = options.method !== undefined && !options.slowed;
      await plan(job, { setpoints: options.setpoints, json: options.json === true, asPublished });
    });
}

function addRun(root: Command): void {
  motionCommand(root, 'run', 'run a program on the simulator, on a virtual clock')
    .option(
      '--at <SECONDS:ACTION>',
      'hold, resume, feed=PERCENT or rapid=PERCENT, so long after Cycle start; may be repeated',
      addAction,
    )
    .option('--surface <Z>', 'the machine Z, in mm, of a flat surface for probing moves to touch', parseHeight)
    .action(async (file: string, options: MotionOptions) => {
      const job = await loadJob(file, options);
      const { run } = await import('./run.ts');
      const { setpoints, json, at = [], surface } = options;
      await run(job, { setpoints, json: json === true, actions: at, surface });
    });
}

function addCheck(root: Command): void {
  withFromLine(addMethodOptions(jobCommand(root, 'check', 'list every fault in a program, with its line'))).action(
    async (file: string, options: JobOptions) => {
      const { check } = await import('./check.ts');
      check(await loadJob(file, options));
    },
  );
}

function addCompare(root: Command): void {
  jobCommand(root, 'compare', 'plan a program by every method, and print their figures side by side')
    .addOption(new Option('--methods <A,B>', 'only these').argParser(parseMethods).default(METHOD_NAMES, 'all'))
    .option('--lines <FIRST-LAST>', 'only this stretch of the program', parseLines)
    .option('--csv <FILE>', "write the table, with every joint's figures, as CSV")
    .option('--json', 'print the result as JSON')
    .action(async (file: string, options: JobOptions & CompareOptions) => {
      // The profile's method must not refuse a program that others can plan.
      const job = await loadJob(file, { ...options, method: 'optimal' });
      const { compare } = await import('./compare.ts');
      await compare(job, options);
    });
}

function addExpand(root: Command): void {
  programCommand(root, 'expand', 'print a program as plain moves in mm and machine coordinates')
    .option('--machine <M>', `whose dialect, units and tools to read with: ${MACHINE_HELP}`)
    .option('--data <DIR>', DATA_HELP)
    .action(async (file: string, options: ExpandOptions) => {
      const { printExpanded } = await import('./expand.ts');
      await printExpanded(file, options);
    });
}
