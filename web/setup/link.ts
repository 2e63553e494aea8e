// The page's address. Version 1 has no `v`, and a key for each station's rates and start.
import {
  DEFAULTS,
  FIELD_NAMES,
  MAX_STATIONS,
  MAX_TEXT,
  textsBy,
  type Field,
  type Texts,
} from './fields.js';

const VERSION = '2';

/** As far as a run of the library can go. */
export const LAST_SLOT = 9_999_999_999;

/** A seed ends here, as it does in links of version 1. */
export const MAX_SEED = 200;

/** The keys that version 1 has once a station, with their defaults. */
const BY_STATION: Partial<Record<Field, readonly string[]>> = {
  arrival: ['0.4', '0.4'],
  service: ['0.5', '0.5'],
  start: ['0', '20'],
};

const KEYS = [
  'v',
  'slot',
  'show',
  ...FIELD_NAMES,
  ...Object.keys(BY_STATION).flatMap((field) => [`${field}0`, `${field}1`]),
];

export interface Link {
  readonly texts: Texts;
  readonly slot: number;
  /** The station whose knowledge is shown; null shows everything. */
  readonly view: number | null;
}

export function quoted(text: string): string {
  return `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;
}

/** The whole number from 0 to `most` that `text` spells, with or without commas, or null. */
export function wholeIn(text: string, most: number): number | null {
  const value = /^(\d+|\d{1,3}(,\d{3})+)$/.test(text.trim()) ? +text.replaceAll(',', '') : NaN;
  return value <= most ? value : null;
}

export function notASlot(text: string): string {
  return `${quoted(text)} is not a slot. Give a whole number from 0 to ${LAST_SLOT.toLocaleString('en')}.`;
}

function textIn(given: URLSearchParams, field: Field): string {
  const keys = [`${field}0`, `${field}1`];
  const defaults = BY_STATION[field];
  if (defaults && !given.has(field) && keys.some((key) => given.has(key))) {
    const [first, second] = keys.map((key, station) => given.get(key) ?? defaults[station]);
    return first === second && !first.includes(';') ? first : `${first}; ${second}`;
  }
  const manyStations = (given.get('stations') ?? '2') !== '2';
  const text = given.get(field) ?? (field === 'start' && manyStations ? '0' : DEFAULTS[field]);
  // One character too many stays, so that the field is refused and not misread.
  return text.slice(0, field === 'seed' ? MAX_SEED : MAX_TEXT + 1);
}

/** Moves the modifiers in a policy's name to their own field. In an address, + reads as a space. */
function splitNames(texts: Texts): Texts {
  const split = (name: string, more: string): string[] => {
    const [policy, ...terms] = name.trim().split(/[+ ]+/);
    return [policy, [...terms, more].filter(Boolean).join('+')];
  };
  const [policy, modifiers] = split(texts.policy, texts.modifiers);
  const [rival, rivalModifiers] = split(texts.rival, texts.rivalModifiers);
  return { ...texts, policy, modifiers, rival, rivalModifiers };
}

/** Reads an address. `faults` tells of each part, other than a field, that could not be used. */
export function readLink({ hash, search }: Pick<Location, 'hash' | 'search'>): {
  link: Link;
  faults: string[];
} {
  const given = new URLSearchParams(hash.slice(1) || search);
  const version = given.get('v') ?? VERSION;
  if (version !== VERSION) {
    const fault = `This link has version ${quoted(version)}, which this page cannot read, so it shows its first example. Open the link on the page that made it.`;
    return { link: { texts: DEFAULTS, slot: 0, view: null }, faults: [fault] };
  }
  const texts = splitNames(textsBy((field) => textIn(given, field)));
  const [slotText, viewText] = [given.get('slot') ?? '0', given.get('show')];
  const slot = wholeIn(slotText, LAST_SLOT);
  const lastStation = (wholeIn(texts.stations, MAX_STATIONS) ?? MAX_STATIONS) - 1;
  const view = viewText === null ? null : wholeIn(viewText, lastStation);
  const faults = [];
  if (slot === null) faults.push(`In the link, ${notASlot(slotText)}`);
  if (viewText !== null && view === null)
    faults.push(`The link shows station ${quoted(viewText)}, but there is none. All are shown.`);
  const keys = [...given.keys()];
  const unknown = keys.filter((key) => !KEYS.includes(key)).slice(0, 5);
  if (unknown.length > 0)
    faults.push(`The page has no setting ${unknown.map(quoted).join(' or ')}, and left it out.`);
  const twice = KEYS.find((key) => given.getAll(key).length > 1);
  if (twice) faults.push(`The link gives ${quoted(twice)} twice. The first one counts.`);
  return { link: { texts, slot: slot ?? 0, view }, faults };
}

export function hashOf({ texts, slot, view }: Link): string {
  const keys = new URLSearchParams({ v: VERSION });
  for (const field of FIELD_NAMES) {
    if (field === 'start' || texts[field] !== DEFAULTS[field]) keys.set(field, texts[field]);
  }
  if (view !== null) keys.set('show', String(view));
  keys.set('slot', String(slot));
  return `#${keys}`;
}
