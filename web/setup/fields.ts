// The set-up as a user writes it: one text a field.

/** The name of the policy that `solve` finds. */
export const SOLVED = 'solved';
export const MAX_STATIONS = 16;
export const MAX_TEXT = 2000;

const POLICIES = [
  'signaling',
  'bracket',
  'mean',
  SOLVED,
  ...[1, 2, 3, 4, 5].map((jobs) => `threshold:${jobs}`),
  'hysteresis:4:1',
  'never',
  'probe:2',
  'centralized',
];

export interface About {
  readonly label: string;
  /** The id of the part of the form that holds it. */
  readonly group: 'system' | 'policies' | 'prices';
  readonly choices?: readonly string[];
  readonly placeholder?: string;
}

export const FIELDS = {
  stations: {
    label: 'Stations',
    group: 'system',
    choices: Array.from({ length: MAX_STATIONS - 1 }, (_, more) => String(2 + more)),
  },
  start: { label: 'Start', group: 'system' },
  arrival: { label: 'Arrival', group: 'system' },
  service: { label: 'Service', group: 'system' },
  capacity: { label: 'Buffer', group: 'system', placeholder: 'unlimited' },
  events: { label: 'Events', group: 'system', choices: ['independent', 'exclusive'] },
  policy: { label: 'Policy', group: 'policies', choices: POLICIES },
  modifiers: { label: 'Its modifiers', group: 'policies', placeholder: 'none' },
  rival: { label: 'Rival', group: 'policies', choices: POLICIES },
  rivalModifiers: { label: "The rival's modifiers", group: 'policies', placeholder: 'none' },
  cost: { label: 'Cost of a queue', group: 'prices', choices: ['linear', 'quadratic'] },
  transferCost: { label: 'Cost of a transfer', group: 'prices' },
  lossCost: { label: 'Cost of a lost job', group: 'prices' },
  seed: { label: 'Seed', group: 'prices' },
} as const satisfies Record<string, About>;

export type Field = keyof typeof FIELDS;
export type Texts = Readonly<Record<Field, string>>;
export const FIELD_NAMES = Object.keys(FIELDS) as Field[];

/** What a link means by a field that it leaves out. Links that exist rest on these. */
export const DEFAULTS: Texts = {
  stations: '2',
  start: '0; 20',
  arrival: '0.4',
  service: '0.5',
  capacity: '',
  events: 'independent',
  policy: 'signaling',
  modifiers: '',
  rival: 'never',
  rivalModifiers: '',
  cost: 'quadratic',
  transferCost: '0',
  lossCost: '0',
  seed: '1',
};

export function textsBy(textOf: (field: Field) => string): Texts {
  return Object.fromEntries(FIELD_NAMES.map((field) => [field, textOf(field)])) as Texts;
}

export function sameTexts(one: Texts, other: Texts): boolean {
  return FIELD_NAMES.every((field) => one[field] === other[field]);
}
