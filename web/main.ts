// The page, built on the library's public entry alone.
import {
  animationFrameScheduler,
  auditTime,
  BehaviorSubject,
  catchError,
  combineLatest,
  EMPTY,
  exhaustMap,
  filter,
  fromEvent,
  ignoreElements,
  map,
  merge,
  of,
  scan,
  skipWhile,
  startWith,
  switchMap,
  tap,
  type Observable,
} from 'rxjs';
import { byId, element, setText } from './dom.js';
import { inWorker } from './in-worker.js';
import { costPanel } from './panels/cost-panel.js';
import type { Frame, View } from './panels/frame.js';
import { drawGraph } from './panels/graph-table.js';
import { picture } from './panels/picture.js';
import { queueChart } from './panels/queue-chart.js';
import { saveChart, savePicture } from './panels/snapshot.js';
import { drawWhy } from './panels/why.js';
import { Player } from './player.js';
import { saveFile } from './save.js';
import { SOLVED } from './setup/fields.js';
import { openings, type Opening } from './setup/form.js';
import { hashOf } from './setup/link.js';
import type { Setup } from './setup/setup.js';
import './style.css';
import type { Costs } from './worker/costs.js';
import type { Solved } from './worker/solved.js';

/** Browsers limit how often the address may change. In milliseconds. */
const LINK_PAUSE = 400;

/** The slots of all stations that a CSV file takes. */
const CSV_STATION_SLOTS = 2_000_000;

const NO_COSTS: Costs = { longRun: [], firstSlots: [] };

const player = new Player();
const view$ = new BehaviorSubject<View>(null);
const frame$ = new BehaviorSubject<Frame | null>(null);
const panels = [picture(), drawWhy, queueChart(), costPanel(), drawGraph];

/** Takes the run off the page, and says why in its place. */
function showInstead(reason: string): Observable<never> {
  frame$.next(null);
  setText('instead', reason);
  return EMPTY;
}

/** The last solution, so that a new seed or rival does not wait for it again. */
let remembered: { scenario: string; solved: Solved } | undefined;

function solutionFor(setup: Setup): Observable<Solved | undefined> {
  const scenario = JSON.stringify(setup.scenario);
  if (!setup.policies.includes(SOLVED)) return of(undefined);
  if (remembered?.scenario === scenario) return of(remembered.solved);
  showInstead('Solving for the best policy. This takes a few seconds, and longer at a high load…');
  return inWorker('solve', setup).pipe(
    tap((solved) => (remembered = { scenario, solved })),
    catchError((error: Error) => showInstead(`There is no solved policy: ${error.message}`)),
  );
}

function costsFor(setup: Setup): Observable<Costs> {
  return inWorker('costs', setup).pipe(
    catchError(() => of(null)),
    scan((before, now): Costs => {
      const [policy = 'undetermined', rival = 'undetermined'] = before.longRun;
      return now ?? { bound: 'undetermined', ...before, longRun: [policy, rival] };
    }, NO_COSTS),
    startWith(NO_COSTS),
  );
}

function framesOf({ texts, setup: given }: Opening): Observable<Frame> {
  if (!given) return showInstead('Correct the marked fields of the set-up, or choose an example.');
  return solutionFor(given).pipe(
    switchMap((solved) => {
      const setup = { ...given, graph: solved?.graph };
      return combineLatest({
        history: player.histories(setup),
        costs: costsFor(setup),
        view: view$,
        pace: player.playing$.pipe(map((playing) => (playing ? player.speed : 0))),
      }).pipe(map((parts) => ({ texts, setup, solved, ...parts })));
    }),
    auditTime(0, animationFrameScheduler),
    catchError((error: Error) => showInstead(`The run stopped: ${error.message}`)),
  );
}

function open({ setup, slot, view, faults }: Opening): void {
  byId('faults').replaceChildren(...faults.map((fault) => element('p', {}, fault)));
  const stations = Array.from({ length: setup?.scenario.stations ?? 0 }, (_, at) => String(at));
  const shown = byId<HTMLSelectElement>('view');
  shown.replaceChildren(
    new Option('everything', ''),
    ...stations.map((station) => new Option(`station ${station}'s view`, station)),
  );
  const wanted = view === undefined ? view$.value : view;
  view$.next(wanted !== null && wanted < stations.length ? wanted : null);
  shown.value = String(view$.value ?? '');
  player.goTo(slot);
}

function draw(frame: Frame | null): void {
  document.body.classList.toggle('idle', !frame);
  for (const control of document.querySelectorAll<HTMLButtonElement>('[data-needs-run]'))
    control.disabled = !frame;
  if (!frame) return void player.playing$.next(false);
  setText('instead', '');
  byId('panels').hidden = false;
  for (const panel of panels) panel(frame);
}

function saveCsv({ setup, history }: Frame): Observable<unknown> {
  const most = Math.floor(CSV_STATION_SLOTS / setup.scenario.stations);
  const last = Math.min(history.slot.t, most - 1);
  const cut = last < history.slot.t ? ', the most that a file takes' : '';
  setText('download-status', 'Preparing the file…');
  return inWorker('csv', setup, of(last)).pipe(
    tap((file) => saveFile('tacit-run.csv', file)),
    map(() => `Saved slots 0 to ${last.toLocaleString('en')}${cut}.`),
    catchError((error: Error) => of(`Nothing was saved: ${error.message}`)),
    tap((status) => setText('download-status', status)),
  );
}

function onClick(id: string, act: (frame: Frame) => Observable<unknown> | void): void {
  fromEvent(byId(id), 'click')
    .pipe(exhaustMap(() => (frame$.value && act(frame$.value)) || EMPTY))
    .subscribe();
}

/** Keeps the address at the slot shown. A link with a fault stays as it came until the user acts. */
function keepLink({ texts, setup, faults, slot }: Opening): Observable<never> {
  if (!setup) return EMPTY;
  const opened = hashOf({ texts, slot, view: view$.value });
  let address = location.hash;
  return combineLatest({ slot: player.goal$, view: view$ }).pipe(
    auditTime(LINK_PAUSE),
    map((place) => hashOf({ texts, ...place })),
    skipWhile((hash) => faults.length > 0 && hash === opened),
    // A link that the user has just given is not opened until its event comes, and must not be lost.
    filter(() => location.hash === address),
    tap((hash) => {
      history.replaceState(null, '', hash);
      address = location.hash;
    }),
    ignoreElements(),
  );
}

frame$.subscribe(draw);
player.goal$.subscribe((slot) => {
  byId<HTMLInputElement>('slot').value = slot.toLocaleString('en');
  byId<HTMLInputElement>('slot').setCustomValidity('');
});
fromEvent(byId('view'), 'change').subscribe(() => {
  const { value } = byId<HTMLSelectElement>('view');
  view$.next(value === '' ? null : Number(value));
});
onClick('download', saveCsv);
onClick('save-picture', savePicture);
onClick('save-queues', (frame) => saveChart('queues', frame));
onClick('save-costs', (frame) => saveChart('costs', frame));

openings()
  .pipe(
    switchMap((opening) => {
      open(opening);
      // The way to a far slot takes time, in which the last run must not pass for this one.
      if (opening.slot > 0 && opening.setup) showInstead('Playing up to the slot in the link…');
      return merge(framesOf(opening), keepLink(opening));
    }),
  )
  .subscribe((frame) => frame$.next(frame));
