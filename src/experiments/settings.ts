// The options of `compare`, each declared once. Checks, defaults, flags, help and the digest of a
// sweep all come from `SETTINGS`. The command loads this file to print its help, so it imports little.
import { DEFAULT_MAX_STATES, statesLimit } from '../exact/budget.js';
import {
  milliseconds,
  numberIn,
  oneOf,
  optional,
  refuse,
  wholeNumber,
  yesOrNo,
  type Check,
} from '../model/checks.js';
import { count } from '../model/errors.js';
import { checkSeed, DEFAULT_SEED, type Seed } from '../model/random.js';
import type { Setup } from '../model/scenario.js';
import {
  isLongRun,
  maxReplications,
  MAX_SLOTS,
  usualReplications,
  usualSlots,
} from './run-size.js';

export { isLongRun, MAX_SLOTS };

/** How a comparison gets its numbers. */
export interface CompareSettings {
  /** `auto`, the default, is exact wherever it can be and simulates the rest. */
  readonly method?: 'auto' | 'exact' | 'simulate';
  /**
   * The length of a long-run replication. Default: 200,000, fewer with many stations, and more
   * where the load needs it. A horizon sets its own.
   */
  readonly slots?: number;
  /** Default 20; more for a short horizon or a discount, and fewer for hundreds of stations. */
  readonly replications?: number;
  /** Simulates until each interval reaches at most this share of its cost, such as 0.01, each way. */
  readonly precision?: number;
  /** Adds waiting percentiles, which are always simulated. Default: only for logs. */
  readonly waits?: boolean;
  /** The same seed gives the same figures, and every policy the same events. Default 1. */
  readonly seed?: Seed;
  /** `auto`, the default, runs rules in batches and controllers as streams. */
  readonly engine?: 'auto' | 'stream' | 'batch';
  /** The size of the largest chain to build. Default 1,000,000. */
  readonly maxStates?: number;
  /** How long a controller may take to answer, in milliseconds. Default 5,000. */
  readonly decisionTimeout?: number;
}

/** Every setting, checked or filled in. */
export type Settings = Required<Omit<CompareSettings, 'precision'>> & {
  readonly precision: number | null;
  /** Whether `slots` was given, so that only a precision may lengthen the runs. */
  readonly slotsGiven: boolean;
};

/** What a flag's value is called in the help, which also says how its text is read. */
export type FlagValue = 'name' | 'n' | 'share' | 'seed' | 'time';

interface Setting<Value> {
  /** Null for a switch, which also gets a `--no-` form. The flag is the key, in kebab case. */
  readonly value: FlagValue | null;
  readonly help: string;
  readonly check: (setup: Setup<number>) => Check<Value>;
  readonly usual: (setup: Setup<number>) => Value;
  /** Whether it can change a result, and so counts in the digest of a sweep where it is given. */
  readonly inDigest: boolean;
}

export const DEFAULT_DECISION_TIMEOUT = 5000;
export const PRECISION = { least: 0.00001, most: 0.5 } as const;

function replicationsCheck({ model }: Setup<number>): Check<number> {
  return (value, path) => {
    const replications = wholeNumber(1, maxReplications(model))(value, path);
    if (replications > 1 || isLongRun(model)) return replications;
    const over = model.horizon === null ? 'with a discount' : 'over a horizon';
    const usual = count(usualReplications(model));
    refuse(path, `one run ${over} gives no interval. Give 2 or more, such as ${usual}.`);
  };
}

export const SETTINGS: { readonly [Key in keyof CompareSettings]-?: Setting<Settings[Key]> } = {
  method: {
    value: 'name',
    help: 'auto, exact or simulate (default: auto)',
    check: () => oneOf(['auto', 'exact', 'simulate']),
    usual: () => 'auto',
    inDigest: true,
  },
  slots: {
    value: 'n',
    help: 'length of a long-run replication (default: 200000, or what the load needs)',
    check: () => wholeNumber(1, MAX_SLOTS),
    usual: ({ model }) => usualSlots(model),
    inDigest: true,
  },
  replications: {
    value: 'n',
    help: 'independent runs (default: 20, more for a short horizon)',
    check: replicationsCheck,
    usual: ({ model }) => usualReplications(model),
    inDigest: true,
  },
  precision: {
    value: 'share',
    help: 'simulate until each interval is this tight, such as 1%',
    check: () => numberIn(PRECISION.least, PRECISION.most),
    usual: () => null,
    inDigest: true,
  },
  waits: {
    value: null,
    help: 'add waiting percentiles (default: for logs)',
    check: () => yesOrNo,
    usual: ({ requests }) => requests !== null,
    inDigest: true,
  },
  seed: {
    value: 'seed',
    help: `a number or a word (default: ${DEFAULT_SEED})`,
    check: () => checkSeed,
    usual: () => DEFAULT_SEED,
    inDigest: true,
  },
  engine: {
    value: 'name',
    help: 'auto, stream or batch (default: auto)',
    check: () => oneOf(['auto', 'stream', 'batch']),
    usual: () => 'auto',
    inDigest: false,
  },
  maxStates: {
    value: 'n',
    help: `size of the largest exact chain (default: ${DEFAULT_MAX_STATES})`,
    check: () => statesLimit,
    usual: () => DEFAULT_MAX_STATES,
    inDigest: true,
  },
  decisionTimeout: {
    value: 'time',
    help: `how long a controller may take to answer (default: ${DEFAULT_DECISION_TIMEOUT / 1000}s)`,
    check: () => milliseconds,
    usual: () => DEFAULT_DECISION_TIMEOUT,
    inDigest: false,
  },
};

export const SETTING_KEYS = Object.keys(SETTINGS) as readonly (keyof CompareSettings)[];

export function settingsOf(options: CompareSettings, setup: Setup<number>): Settings {
  const values = SETTING_KEYS.map((key) => {
    const { check, usual }: Setting<unknown> = SETTINGS[key];
    return [key, optional(options, key, check(setup), undefined) ?? usual(setup)];
  });
  const settings = Object.fromEntries(values) as Settings;
  return {
    ...settings,
    slots: setup.model.horizon ?? settings.slots,
    slotsGiven: typeof options.slots === 'number',
  };
}

/** The given settings that can change a result. A new setting leaves older digests as they are. */
export function settingsInDigest(given: CompareSettings): CompareSettings {
  const keys = SETTING_KEYS.filter((key) => SETTINGS[key].inDigest && given[key] !== undefined);
  return Object.fromEntries(keys.map((key) => [key, given[key]]));
}
