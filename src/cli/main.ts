#!/usr/bin/env node
import { fstatSync, writeFileSync } from 'node:fs';
import { CommanderError } from 'commander';
import { InputError, messageOf } from '../model/errors.js';
import { codeOf } from '../node/files/file-error.js';
import { tell } from './print/terminal.js';
import { program } from './program.js';

const BAD_INPUT = 2;

/** Ends when the output is written, even where a user's policy has left a timer running. */
function exit(code: number | string | undefined): void {
  process.removeAllListeners('beforeExit');
  // The turn in between lets a write that failed report its error first.
  const end = (): unknown => setImmediate(() => process.exit(code));
  process.stdout.write('', () => process.stderr.write('', end));
}

function fail(error: unknown): void {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return exit(error.exitCode === 0 ? 0 : BAD_INPUT);
  tell(`error: ${messageOf(error)}`);
  exit(error instanceof InputError ? BAD_INPUT : 1);
}

// Node takes a short write to a file for a whole one, so a full disk would pass for success.
if (fstatSync(1).isFile()) {
  process.stdout._write = (chunk: Buffer, _, done) => {
    try {
      writeFileSync(1, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}
process.stdout.on('error', (error) => {
  // A reader that has seen enough, such as head, is no failure.
  if (codeOf(error) === 'EPIPE') process.exit(0);
  tell(`error: cannot write the output: ${error.message}`);
  process.exit(1);
});
process.on('uncaughtException', fail);
process.on('beforeExit', () =>
  fail('a policy module waits for something that cannot happen. Check its top-level await.'),
);

program()
  .parseAsync()
  .then(() => exit(process.exitCode), fail);
