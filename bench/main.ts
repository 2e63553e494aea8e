// npm run bench -- [PART...] [--rounds N] [--size SHARE] [--against MAIN]
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import commands from './commands.js';
import composed from './composed.js';
import engines from './engines.js';
import exact from './exact.js';
import logs from './logs.js';
import type { Options } from './measure.js';
import { table } from './report.js';
import solver from './solver.js';
import stations from './stations.js';
import streams from './streams.js';

type Part = (options: Options) => void | Promise<void>;

const PARTS = new Map<string, Part>(
  Object.entries({ engines, composed, streams, stations, exact, commands, solver, logs }),
);

function request(): { names: string[]; options: Options } {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      rounds: { type: 'string', default: process.env.CI ? '1' : '3' },
      size: { type: 'string', default: '1' },
      against: { type: 'string' },
    },
  });
  const [rounds, size] = [Number(values.rounds), Number(values.size)];
  const against = values.against && resolve(values.against);
  const unknown = positionals.find((name) => !PARTS.has(name));
  if (unknown)
    throw new Error(`${unknown} is no part. Choose from: ${[...PARTS.keys()].join(', ')}.`);
  if (!Number.isInteger(rounds) || rounds < 1)
    throw new Error('--rounds takes a whole number from 1.');
  if (!(size > 0 && size <= 100)) throw new Error('--size takes a share above 0, such as 0.1.');
  if (against && !existsSync(against))
    throw new Error(
      `--against takes another build's dist/cli/main.js, and ${against} is not there.`,
    );
  return {
    names: positionals.length > 0 ? positionals : [...PARTS.keys()],
    options: { rounds, size, against },
  };
}

function fail(where: string, error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  console.error(`${where}: ${message}`);
  if (/ENOENT|ModuleNotFoundError/.test(message))
    console.error(
      'It needs gcc, python3-simpy3 and python3-scipy, or PYTHON set to an interpreter with both.',
    );
  process.exitCode = 1;
}

try {
  const { names, options } = request();
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`;
  console.log(`${machine}; rounds: ${options.rounds}, size: ${options.size}`);
  for (const name of names) {
    try {
      await PARTS.get(name)?.(options);
    } catch (error) {
      fail(name, error);
    }
  }
  console.log(`\n${table()}`);
  console.log(process.exitCode ? '\nSomething failed: see above.' : '\nEvery answer agrees.');
} catch (error) {
  fail('bench', error);
}
