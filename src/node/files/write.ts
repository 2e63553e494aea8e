import { accessSync, constants, createReadStream, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { text } from 'node:stream/consumers';
import { Draft, targetOf } from './draft.js';
import { failedTo, FileError } from './file-error.js';

/** Refuses, before long work, a path that its result could not be written to. */
export function checkWritable(path: string): void {
  const refuse = (why: string): never => {
    throw new FileError(path, null, `cannot write it: ${why}`);
  };
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (found && !found.isFile()) refuse('it is not a plain file. Give a file name.');
    // Neither a rename nor the superuser is stopped by a file's permissions.
    if (found && (found.mode & 0o222) === 0)
      refuse('it is read-only. Choose another file, or change its permissions.');
    if (found) accessSync(path, constants.W_OK);
    accessSync(`${dirname(targetOf(path))}/`, constants.W_OK);
  } catch (error) {
    throw failedTo('write', path, error);
  }
}

/** Also refuses to replace a file that Tacit did not write: one without `mark` at its start. */
export async function checkOwnOrNew(
  path: string,
  mark: string,
  kind: string,
  flag: string,
): Promise<void> {
  checkWritable(path);
  if (!existsSync(path) || statSync(path).size === 0) return;
  const start = await text(createReadStream(path, { end: 1000 }));
  if (!start.includes(mark)) {
    throw new FileError(
      path,
      null,
      `it exists and is not ${kind}, so it is left as it is. Give another ${flag}, or delete it.`,
    );
  }
}

/** Writes the whole content or, if stopped or out of space, leaves the file as it was. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  checkWritable(path);
  const draft = new Draft(path);
  try {
    draft.add(content);
    draft.commit();
  } finally {
    draft.discard();
  }
}
