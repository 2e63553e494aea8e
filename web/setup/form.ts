import {
  debounceTime,
  distinctUntilChanged,
  filter,
  fromEvent,
  map,
  merge,
  startWith,
  tap,
  type Observable,
} from 'rxjs';
import { byId, element, setText } from '../dom.js';
import {
  FIELD_NAMES,
  FIELDS,
  sameTexts,
  textsBy,
  type About,
  type Field,
  type Texts,
} from './fields.js';
import { MAX_SEED, readLink, type Link } from './link.js';
import { PRESETS } from './presets.js';
import { readSetup, type Problems, type Setup } from './setup.js';

const TYPING_PAUSE = 300;

/** A set-up that the form has come to hold, and where its run opens. */
export interface Opening extends Omit<Link, 'view'> {
  /** Only a link has one. */
  readonly view?: Link['view'];
  /** Null while a field is wrong. */
  readonly setup: Setup | null;
  /** What is wrong with the link or the fields. */
  readonly faults: readonly string[];
}

const inputOf = (field: Field): HTMLInputElement | HTMLSelectElement => byId(field);
const typed = (): Texts => textsBy((field) => inputOf(field).value);

function addField(field: Field): void {
  const { label, group, choices, placeholder = '' }: About = FIELDS[field];
  const input = choices
    ? element('select', { id: field })
    : element('input', { id: field, placeholder, spellcheck: false, autocapitalize: 'off' });
  if (field === 'seed') input.setAttribute('maxlength', String(MAX_SEED));
  input.setAttribute('aria-describedby', `${field}-error ${group}-hint`);
  const error = element('p', { id: `${field}-error`, className: 'error', role: 'alert' });
  byId(group).append(element('div', {}, element('label', { htmlFor: field }, label), input, error));
}

function fill(texts: Texts): void {
  for (const field of FIELD_NAMES) {
    const { choices }: About = FIELDS[field];
    // A link can hold more than the list does, such as threshold:7.
    const offered = choices && [...new Set([...choices, texts[field]])];
    if (offered) inputOf(field).replaceChildren(...offered.map((text) => new Option(text, text)));
    inputOf(field).value = texts[field];
  }
}

function show(texts: Texts, problems: Problems): void {
  for (const field of FIELD_NAMES) {
    setText(`${field}-error`, problems[field] ?? '');
    inputOf(field).setAttribute('aria-invalid', String(field in problems));
  }
  const preset = PRESETS.find((preset) => sameTexts(preset.texts, texts));
  byId<HTMLSelectElement>('preset').value = preset?.name ?? '';
  setText('preset-hint', preset?.hint ?? '');
}

/** Builds the form, and emits whenever it, an example or the address gives another set-up. */
export function openings(): Observable<Opening> {
  const [form, examples] = [byId('setup'), byId<HTMLSelectElement>('preset')];
  FIELD_NAMES.forEach(addField);
  examples.append(...PRESETS.map(({ name }) => new Option(name)));
  fromEvent(form, 'submit').subscribe((event) => event.preventDefault());

  const linked$ = fromEvent(window, 'hashchange').pipe(
    startWith(null),
    map(() => readLink(location)),
    tap(({ link }) => fill(link.texts)),
  );
  const chosen$ = fromEvent(examples, 'change').pipe(
    map(() => PRESETS.find(({ name }) => name === examples.value)),
    filter((preset) => preset !== undefined),
    tap(({ texts }) => fill(texts)),
  );
  const edited$ = merge(
    chosen$,
    fromEvent(form, 'input').pipe(debounceTime(TYPING_PAUSE)),
    fromEvent(form, 'change'),
  ).pipe(map(() => null));
  return merge(linked$, edited$).pipe(
    map((read) => ({ read, texts: typed() })),
    distinctUntilChanged((before, now) => !now.read && sameTexts(before.texts, now.texts)),
    map(({ read, texts }) => {
      const { setup, problems } = readSetup(texts);
      show(texts, problems);
      // The form is far down the page, so what is wrong in a link is also said at the top.
      const wrong = FIELD_NAMES.filter((field) => problems[field]).map(
        (field) => `${FIELDS[field].label}, in the link: ${problems[field]}`,
      );
      return read
        ? { ...read.link, texts, setup, faults: [...read.faults, ...wrong] }
        : { texts, setup, slot: 0, faults: [] };
    }),
  );
}
