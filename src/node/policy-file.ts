import { refuse } from '../model/checks.js';
import { show } from '../model/errors.js';
import type { Scenario } from '../model/scenario.js';
import type { Policy } from '../operators/controller.js';
import { digestOf } from './digest.js';
import { FileError } from './files/file-error.js';
import { FILE_LIMITS } from './files/limits.js';
import { readText } from './files/text.js';
import { pathIn } from './policy-path.js';

// They bring in RxJS, which a program that only reads logs should not wait for.
const names = (): Promise<typeof import('../operators/policy-names.js')> =>
  import('../operators/policy-names.js');

export interface PolicyFile {
  /** Of its text, so that the same file is known on another machine. */
  readonly digest: string;
  /** The scenario that a saved policy was solved for. */
  readonly scenario?: Scenario;
  /** The policy, once it is known to suit `scenario`. */
  policyFor(numbers: readonly number[], scenario?: Scenario<number>): Promise<Policy>;
}

/** Reads a file's digest, and runs none of its code. */
export async function policyDigest(path: string): Promise<string> {
  return digestOf(await readText(path, FILE_LIMITS.policyBytes));
}

async function open(path: string, afresh: boolean): Promise<PolicyFile> {
  const text = await readText(path, FILE_LIMITS.policyBytes);
  const digest = digestOf(text);
  if (/\.[cm]?[jt]s$/i.test(path)) {
    const { importDefault } = await import('./policy-module.js');
    const { policyFromExport } = await import('./policy-export.js');
    const exported = await importDefault(path, afresh);
    return { digest, policyFor: (numbers) => policyFromExport(path, exported, numbers) };
  }
  const { parseSavedPolicy, checkSameScenario } = await import('./saved-policy.js');
  const saved = parseSavedPolicy(path, text);
  return {
    digest,
    scenario: saved.scenario,
    async policyFor(numbers, scenario) {
      if (numbers.length > 0) {
        const forms = `${path}, or with a modifier ${path}+cooldown:2`;
        throw new FileError(path, null, `a saved policy takes no numbers. Write ${forms}.`);
      }
      if (scenario) checkSameScenario(path, saved.scenario, scenario as Scenario);
      return saved.policy;
    },
  };
}

const opened = new Map<string, Promise<PolicyFile>>();

/** Opens a file once on each thread, however many jobs of a command need it. */
export function openPolicyFile(path: string): Promise<PolicyFile> {
  if (!opened.has(path)) opened.set(path, open(path, false));
  return opened.get(path) as Promise<PolicyFile>;
}

/** The policy of a file, with the numbers and modifiers that follow its path, such as `:4+cooldown:2`. */
export async function policyIn(
  file: PolicyFile,
  path: string,
  suffix: string,
  scenario?: Scenario<number>,
): Promise<Policy> {
  const { numberNamed, underModifiers } = await names();
  const [own, ...modifiers] = suffix.split('+');
  const texts = own.split(':').slice(1);
  const wrong = texts.find((text) => !Number.isFinite(numberNamed(text)));
  if (wrong !== undefined) {
    refuse(
      'policy',
      `${show(wrong)} after ${path} is not a number. Write, for example, ${path}:4 or ${path}+cooldown:2.`,
    );
  }
  return underModifiers(await file.policyFor(texts.map(numberNamed), scenario), modifiers);
}

/**
 * Gives the policy that `--policy` would: a built-in by its name, the default export of a `.ts` or
 * `.js` module, or what `savePolicy` wrote, each with any numbers and modifiers. Every call reads
 * the file again, and runs a module's code.
 *
 * @param scenario Where given, a saved policy must have been solved for it.
 * @example
 * await loadPolicy('mine.ts:4:1+cooldown:2');
 */
export async function loadPolicy(name: string, scenario?: Scenario<number>): Promise<Policy> {
  const path = pathIn(name);
  if (path === undefined) return (await names()).policyNamed(name);
  return policyIn(await open(path, true), path, name.slice(path.length), scenario);
}
