import { join } from 'node:path';
import { readLogs } from '../../src/node/logs/log.js';
import { reportOn } from '../../src/node/logs/report.js';
import { tracesOf } from '../../src/node/logs/trace.js';
import { folderWith } from '../support/files.js';

/** One file's times in microseconds, its offsets from the first in milliseconds, and what was said of it. */
export async function readFile(file, keys = {}) {
  const warnings = [];
  const [trace] = tracesOf([{ file, ...keys }, 'unused'], '.');
  const [log] = await readLogs([trace], (text) => warnings.push(text));
  const times = [...log.times];
  return {
    times,
    offsets: times.map((time) => (time - times[0]) / 1000),
    warnings: warnings.join('\n'),
    report: reportOn(log, 0),
  };
}

export const read = (content, keys) =>
  readFile(join(folderWith({ 'a.log': content }), 'a.log'), keys);
