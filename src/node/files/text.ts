// The one place where bytes become text: gzip, encodings and line ends are all settled here.
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { createGunzip } from 'node:zlib';
import { count } from '../../model/errors.js';
import { failedTo, FileError } from './file-error.js';

const HEAD_BYTES = 64 * 1024;

/** Few large reads spare waits for the system, and small pieces of text spare memory. */
const [READ_BYTES, PIECE_BYTES] = [1024 * 1024, 64 * 1024];

/** The most by which gzip can shrink data. */
const GZIP_RATIO = 1032;

export const STANDARD_INPUT = '-';

const isStandardInput = (path: string): boolean => path === STANDARD_INPUT || path === '/dev/stdin';

export function fileName(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** Whether a path is standard input, a pipe or a device. */
export async function isReadOnce(path: string): Promise<boolean> {
  if (isStandardInput(path)) return true;
  const found = await stat(path).catch(() => null);
  return found !== null && !found.isFile() && !found.isDirectory();
}

/** The most text that a file can hold; 0 for one that cannot be read a second time. */
export async function mostBytesIn(path: string): Promise<number> {
  if (await isReadOnce(path)) return 0;
  const file = await open(path).catch(() => null);
  if (!file) return 0;
  try {
    const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
    return (await file.stat()).size * (startsWith(buffer, '1f8b') ? GZIP_RATIO : 1);
  } finally {
    await file.close();
  }
}

function bytesOf(path: string): Readable {
  if (!isStandardInput(path)) return createReadStream(path, { highWaterMark: READ_BYTES });
  if (path === STANDARD_INPUT && process.stdin.isTTY) {
    throw new FileError(path, null, 'standard input is a terminal. Pipe a file into the command.');
  }
  if (process.stdin.destroyed) {
    throw new FileError(path, null, 'standard input has been read already. Give a file.');
  }
  return process.stdin;
}

/** Decodes piece by piece, and gives what is left when it is called with nothing. */
function decoderOf(encoding: string): (bytes?: Buffer) => string {
  if (encoding === 'utf-8') {
    // Several times quicker than TextDecoder on a stream.
    const quick = new StringDecoder('utf8');
    return (bytes) => (bytes ? quick.write(bytes) : quick.end());
  }
  const decoder = new TextDecoder(encoding);
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

/** The first `HEAD_BYTES` or so, and all the bytes, those included. */
async function peek(bytes: AsyncIterable<Buffer>): Promise<[Buffer, AsyncIterable<Buffer>]> {
  const rest = bytes[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const { done, value } = await rest.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => rest };
    } finally {
      await rest.return?.();
    }
  }
  return [head.subarray(0, HEAD_BYTES), all()];
}

function startsWith(head: Buffer, hex: string): boolean {
  return head.toString('hex', 0, hex.length / 2) === hex;
}

function encodingOf(path: string, head: Buffer): string {
  if (startsWith(head, '504b0304') || startsWith(head, 'd0cf11e0')) {
    throw new FileError(path, null, 'this is a workbook or an archive. Save it as CSV or as text.');
  }
  if (!startsWith(head, 'fffe0000')) {
    if (startsWith(head, 'fffe')) return 'utf-16le';
    if (startsWith(head, 'feff')) return 'utf-16be';
  }
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (zeros[0] + zeros[1] === 0) {
    // The head may end inside a character.
    const whole = [0, 1, 2, 3].some((cut) => isUtf8(head.subarray(0, head.length - cut)));
    return whole ? 'utf-8' : 'windows-1252';
  }
  // UTF-16 without its mark has a zero in every other byte of plain letters and digits.
  if (Math.max(...zeros) > head.length / 4 && Math.min(...zeros) < head.length / 50) {
    return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
  }
  throw new FileError(path, null, 'this is not text that Tacit reads. Save it as UTF-8.');
}

function checkSize(path: string, bytes: number, maxBytes: number): void {
  if (bytes <= maxBytes) return;
  throw new FileError(
    path,
    null,
    `it holds more than ${count(maxBytes / 1e6)} MB. Give a smaller file.`,
  );
}

async function* inPieces(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of bytes) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES)
      yield chunk.subarray(at, at + PIECE_BYTES);
  }
}

/** A file's text in pieces, without a byte-order mark and with `\n` for every kind of line end. */
export async function* textOf(path: string, maxBytes: number): AsyncGenerator<string> {
  const file = bytesOf(path);
  try {
    let [head, bytes] = await peek(file);
    if (!isStandardInput(path)) checkSize(path, (await stat(path)).size, maxBytes);
    if (startsWith(head, '1f8b')) {
      [head, bytes] = await peek(pipeline(Readable.from(bytes), createGunzip(), () => {}));
    }
    const decode = decoderOf(encodingOf(path, head));
    let size = 0;
    let afterReturn = false;
    for await (const chunk of inPieces(bytes)) {
      checkSize(path, (size += chunk.length), maxBytes);
      const text = decode(chunk);
      if (text === '') continue;
      const fresh = afterReturn && text.startsWith('\n') ? text.slice(1) : text;
      afterReturn = text.endsWith('\r');
      yield (fresh.includes('\r') ? fresh.replace(/\r\n?/g, '\n') : fresh).replaceAll('\ufeff', '');
    }
    yield decode();
  } catch (error) {
    throw failedTo('read', path, error);
  } finally {
    file.destroy();
  }
}

export async function readText(path: string, maxBytes: number): Promise<string> {
  let text = '';
  for await (const piece of textOf(path, maxBytes)) text += piece;
  return text;
}
