import { readFileSync } from 'node:fs';
import { readLink } from '../../web/setup/link.js';
import { readSetup } from '../../web/setup/setup.js';
import { Run } from '../../web/worker/run.js';

/** Addresses that the page of version 0.1.0 wrote or took, with what it showed and saved for each. */
export const RELEASED_LINKS = JSON.parse(
  readFileSync(new URL('released-links.json', import.meta.url), 'utf8'),
);

export function opened(address) {
  const { link, faults } = readLink(new URL(address, 'http://127.0.0.1/'));
  return { ...link, faults, ...readSetup(link.texts) };
}

export const never = () => false;

export function slotsAt(address, count) {
  const run = new Run(opened(address).setup);
  return Array.from({ length: count }, (_, t) => run.towards(t, never).slot);
}
