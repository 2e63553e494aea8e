// The flags that several commands share.
import type { Command } from 'commander';
import { SETTING_KEYS, SETTINGS, type CompareSettings } from '../experiments/settings.js';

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

/** A setting's flag and its help, as `command.option` takes them. */
export function settingFlag(key: keyof CompareSettings): readonly [flag: string, help: string] {
  const { value, help } = SETTINGS[key];
  return [value === null ? flagName(key) : `${flagName(key)} <${value}>`, help];
}

const POLICY_HELP = [
  'signaling, bracket, mean, threshold:K, hysteresis:H:L, never, centralized, probe:D,',
  'a .ts or .js module (mine.ts:4 passes it numbers), or a saved policy; each may be followed by',
  '+at-least:K, +cooldown:N, +budget:J:S, +periodic:N or +chance:P',
  '(default: signaling,threshold:2,never,centralized; probe:2 too beyond two stations, and',
  'bracket where signaling cannot serve)',
].join(' ');

/** Adds the flags of a comparison. */
export function addSettings(command: Command): Command {
  command.option('--policy <a,b>', POLICY_HELP, collect);
  for (const key of SETTING_KEYS) {
    command.option(...settingFlag(key));
    if (SETTINGS[key].value === null)
      command.option(flagName(key).replace('--', '--no-'), 'leave them out');
  }
  return command.option('--threads <n>', 'threads for long work (default: one a core)');
}

export const DECISION_TIMEOUT = settingFlag('decisionTimeout');

export const QUEUE = ['--queue <name>', 'the queue in Redis (default: tacit)'] as const;
