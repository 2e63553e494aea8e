// What the benchmarks share: whole processes, timed in interleaved rounds.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { figure } from './report.js';

export { check, report, verdict } from './report.js';

export interface Options {
  readonly rounds: number;
  /** The share of its usual length that each simulation gets. */
  readonly size: number;
  /** The command of another build, such as the last release's `dist/cli/main.js`. */
  readonly against?: string;
}

export interface Finished {
  readonly output: string;
  /** From the start of the process to its end. */
  readonly seconds: number;
  /** The peak resident memory of a Node process; NaN for others. */
  readonly megabytes: number;
}

export function pathOf(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

const PEAK = /^peak (\d+)\n/gm;

/** Runs a program to its end. `input` is its standard input. */
export function program(command: string, args: readonly string[], input = ''): Finished {
  const start = performance.now();
  const { stdout, stderr, status, error } = spawnSync(command, args, {
    input,
    encoding: 'utf8',
    cwd: pathOf('..'),
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error || status !== 0)
    throw new Error(`${command} failed: ${error?.message ?? stderr.replace(PEAK, '').trim()}`);
  const kilobytes = Number([...stderr.matchAll(PEAK)].at(-1)?.[1]);
  return { output: stdout, seconds, megabytes: kilobytes / 1024 };
}

const REPORT_PEAK =
  'process.on("exit",()=>console.error(`peak ${process.resourceUsage().maxRSS}`))';

export function node(args: readonly string[], input = ''): Finished {
  const hook = `--import=data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  return program(process.execPath, [hook, ...args], input);
}

/** Runs a user's script, which imports from the package. */
export function script(source: string): Finished {
  return node(['--input-type=module'], source);
}

export const MAIN = pathOf('../dist/cli/main.js');

export function tacit(...args: string[]): Finished {
  return node([MAIN, ...args]);
}

/** Runs a file of `baselines`. Debian's SimPy and SciPy serve Debian's own interpreter. */
export function python(file: string, ...args: string[]): Finished {
  return program(process.env.PYTHON ?? '/usr/bin/python3', [pathOf(`baselines/${file}`), ...args]);
}

/** Compiles a C file of `baselines` for this processor, and gives a way to run it. */
export function compiled(file: string): (...args: number[]) => Finished {
  const folder = mkdtempSync(join(tmpdir(), 'tacit-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const binary = join(folder, 'baseline');
  execFileSync('gcc', ['-O3', '-march=native', '-o', binary, pathOf(`baselines/${file}`)]);
  return (...args) => program(binary, args.map(String));
}

/** The results of a part's rounds. */
export class Rounds<Round> {
  readonly all: readonly Round[];

  /** @param round Runs each contender once, so that a slow spell of the machine hits them alike. */
  constructor({ rounds }: Options, round: () => Round) {
    this.all = Array.from({ length: rounds }, round);
  }

  /** Reports the median and the range of a number that each round gives. */
  figure(label: string, of: (round: Round) => number, { unit = '', goal = '' } = {}): void {
    figure(label, this.all.map(of), unit, goal);
  }
}
