import { InputError, messageOf } from '../../model/errors.js';

/** Bad input whose message already names its file. */
export class FileError extends InputError {
  constructor(
    path: string,
    readonly line: number | null,
    problem: string,
  ) {
    super(`${path}${line === null ? '' : `, line ${line}`}: ${problem}`);
  }
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'part of the path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Give a file.',
  EACCES: 'permission is denied. Choose another file, or change its permissions.',
  ENOSPC: 'the disk is full. Free some space and try again.',
  EDQUOT: 'the disk quota is used up. Free some space and try again.',
  EFBIG: 'it would pass the largest size of a file here. Raise ulimit -f, or use another disk.',
  EROFS: 'its disk is read-only. Choose another place.',
  ELOOP: 'its symbolic links form a loop. Check the path.',
  Z_BUF_ERROR: 'the gzip data ends early. Copy or compress the file again.',
  Z_DATA_ERROR: 'the gzip data is damaged. Copy or compress the file again.',
};

/** Says in plain words what the system said of a file. */
export function failedTo(verb: 'read' | 'write', path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const reason = REASONS[codeOf(error) ?? ''] ?? messageOf(error);
  return new FileError(path, null, `cannot ${verb} it: ${reason}`);
}
