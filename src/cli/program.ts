// The commands. Each command's code loads only when it runs, to keep starts quick.
import { Command } from 'commander';
import { InputError } from '../model/errors.js';
import { VERSION } from '../node/version.js';
import { check } from './flags/check.js';
import { compare } from './flags/compare.js';
import { explore } from './flags/explore.js';
import { paper } from './flags/paper.js';
import { run } from './flags/run.js';
import { solve } from './flags/solve.js';
import { sweep } from './flags/sweep.js';
import { worker } from './flags/worker.js';
import { flagName, type Flags, type Usage } from './options.js';
import { printable } from './print/terminal.js';
import { SCENARIO_FLAGS } from './scenario-flags.js';

type Load = () => Promise<{ default: (flags: Flags, file?: string) => Promise<void> }>;

const COMMANDS: Readonly<Record<string, readonly [Usage, Load]>> = {
  compare: [compare, () => import('./commands/compare.js')],
  run: [run, () => import('./commands/run.js')],
  solve: [solve, () => import('./commands/solve.js')],
  sweep: [sweep, () => import('./commands/sweep.js')],
  worker: [worker, () => import('./commands/worker.js')],
  check: [check, () => import('./commands/check.js')],
  paper: [paper, () => import('./commands/paper.js')],
  explore: [explore, () => import('./commands/explore.js')],
};

/** Spells the key at fault as its flag, where it came from one or has no file to come from. */
function asFlag(error: unknown, flags: Flags, file?: string): unknown {
  if (!(error instanceof InputError) || !error.key || !error.message.startsWith(error.key))
    return error;
  const isFlag =
    flags[error.key] !== undefined ||
    error.key === 'vary' ||
    (!file && Object.hasOwn(SCENARIO_FLAGS, error.key));
  return isFlag
    ? new InputError(flagName(error.key) + error.message.slice(error.key.length))
    : error;
}

export function program(): Command {
  const tacit = new Command('tacit')
    .description('Decentralized routing between queues: simulate, compare and solve policies.')
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help to see what the command takes.')
    .configureOutput({
      outputError: (text, write) => write(text.split('\n').map(printable).join('\n')),
    })
    .addHelpText('after', '\nExample:\n  tacit compare');

  for (const [name, [{ summary, example, addFlags }, load]] of Object.entries(COMMANDS)) {
    addFlags(
      tacit
        .command(name)
        .description(summary)
        .addHelpText('after', `\nExample:\n  tacit ${name} ${example}`)
        .action(async function (this: Command) {
          try {
            await (await load()).default(this.opts(), this.args[0]);
          } catch (error) {
            throw asFlag(error, this.opts(), this.args[0]);
          }
        }),
    );
  }
  return tacit;
}
