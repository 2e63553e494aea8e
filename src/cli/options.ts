// The flags that several commands share.
import type { Command } from 'commander';

/** What a command was given. A flag's value is still its text. */
export type Flags = Readonly<Record<string, string | boolean | readonly string[] | undefined>>;

/** What the help says of a command, and the flags that it takes. */
export interface Usage {
  readonly summary: string;
  readonly example: string;
  readonly addFlags: (command: Command) => Command;
}

export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addSettings(command: Command): Command {
  return command
    .option(
      '--policy <a,b>',
      'signaling, mean, threshold:K, never, centralized, a .ts or .js module, or a saved policy (default: signaling,threshold:2,never,centralized)',
      collect,
    )
    .option('--method <name>', 'auto, exact or simulate (default: auto)')
    .option('--slots <n>', 'length of a long-run replication (default: 200000)')
    .option('--replications <n>', 'independent runs (default: 20, more for a short horizon)')
    .option('--precision <share>', 'simulate until each interval is this tight, such as 1%')
    .option('--waits', 'add waiting percentiles (default: for logs)')
    .option('--no-waits', 'leave them out')
    .option('--seed <seed>', 'a number or a word (default: 1)')
    .option('--engine <name>', 'auto, stream or batch (default: auto)')
    .option('--threads <n>', 'threads for long work (default: one a core)')
    .option('--max-states <n>', 'size of the largest exact chain (default: 1000000)')
    .option(...DECISION_TIMEOUT);
}

export const DECISION_TIMEOUT = [
  '--decision-timeout <time>',
  'how long a controller may take to answer (default: 5s)',
] as const;

export const QUEUE = ['--queue <name>', 'the queue in Redis (default: tacit)'] as const;
