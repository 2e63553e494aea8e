// Who holds a lock. A process id alone says nothing: ids are used again, and each container has its
// own. Linux can name a process for good, by its boot, its namespace, its id and its start.
import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';

function attempt<T>(read: () => T): T | null {
  try {
    return read();
  } catch {
    return null;
  }
}

/** The processes among which an id has one meaning, or null where the system does not tell. */
function scope(): string | null {
  return attempt(() => {
    if (readlinkSync('/proc/self') !== String(process.pid)) return null;
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    // Other users' processes may be hidden.
    return `${boot} ${readlinkSync('/proc/self/ns/pid')} ${process.getuid?.()}`;
  });
}

/** When a process started, in the kernel's ticks, or null if it has ended. */
function startOf(pid: number): string | null {
  const stat = attempt(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  // A killed process is listed, as Z, until its parent has collected it.
  return fields && fields[0] !== 'Z' ? fields[19] : null;
}

/** This process, as the text of a lock. */
export function ownMark(): string {
  const { pid } = process;
  return JSON.stringify({ scope: scope(), pid, start: startOf(pid), token: randomUUID() });
}

/** Whether the process that wrote `mark` still exists, or null if that cannot be seen from here. */
export function holderExists(mark: string): boolean | null {
  // Version 0.1.0 wrote a bare id, and left it behind whenever it was stopped.
  if (/^\d+\s*$/.test(mark)) return false;
  const holder = attempt(() => JSON.parse(mark));
  if (!holder?.scope || holder.scope !== scope()) return null;
  return startOf(Number(holder.pid)) === holder.start;
}
