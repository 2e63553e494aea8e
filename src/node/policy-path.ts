// Where the path ends in a name such as `mine.ts:4:1+cooldown:2`. A path may itself hold : and +.
import { closeSync, openSync, readSync, statSync } from 'node:fs';

const PATH_LIKE = /[/\\]|\.[a-z]+$/i;

function startOf(path: string): string {
  const [start, file] = [Buffer.alloc(1000), openSync(path, 'r')];
  try {
    return start.toString('utf8', 0, readSync(file, start));
  } finally {
    closeSync(file);
  }
}

function isPolicyFile(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return false;
    // Results that were sent to a file called `signaling` must not hide that policy.
    return PATH_LIKE.test(path) || startOf(path).includes('"tacit-policy"');
  } catch {
    return false;
  }
}

/** The longest start of `name` that is an existing file. */
export function existingPathIn(name: string): string | undefined {
  return [...name.matchAll(/[:+]|$/g)]
    .map(({ index }) => name.slice(0, index))
    .findLast(isPolicyFile);
}

/** The path in a name, also where no such file exists. A built-in's name has none. */
export function pathIn(name: string): string | undefined {
  return (
    existingPathIn(name) ??
    /^.*\.[a-z]+(?=[:+]|$)/is.exec(name)?.[0] ??
    /^(?:[a-z]:)?[^:+]*[/\\][^:+]*/i.exec(name)?.[0]
  );
}
