import { type Child, el, show } from '../parts/dom.js';
import { allowSound } from '../parts/tones.js';
import { button, card, heading, problemLine } from './controls.js';
import { enrol, unusedCode } from './enrolment.js';
import { callHeadlineOf, headlineOf } from './headline.js';
import { homeScreen } from './home-screen.js';
import { Monitor } from './monitor.js';
import { keepScreenAwake, takeStorage, watchBattery } from './phone-itself.js';
import { saved } from './saved.js';
import { inWords } from './typed-readings.js';
import { Typing } from './typing.js';

const TICK_MS = 500;
const PAUSE_MINUTES = 60;
const root = document.querySelector('#app') ?? document.body;

let monitor: Monitor | undefined;
let typing: Typing | undefined;
let isInOtherTab = false;
let isEnrolling = false;
let enrolmentProblem: string | undefined;

function beforeMonitoring(): Child[] {
  if (isInOtherTab)
    return [heading('This page is open somewhere else'), button('reload', 'Use it here', { look: 'go' })];
  if (!unusedCode()) return saved.enrolment ? [] : [heading('Please open the link from your care team')];
  return [
    heading('Hello'),
    el('p', {}, 'This page sends your readings to your care team.'),
    problemLine(enrolmentProblem),
    button('enrol', isEnrolling ? 'Please wait…' : 'Start', { look: 'go' }),
    saved.enrolment && button('keep', `Carry on as ${saved.enrolment.patientId}`),
  ];
}

/** The help button is in the same place on every screen. */
function whileMonitoring(monitor: Monitor): Child[] {
  const { facts, question } = monitor;
  const { undated } = monitor.spots;
  const call = callHeadlineOf(facts);
  const top = [button('help', 'I need help', { look: 'help' }), call && card('call', call)];
  if (question.isOpen)
    return [
      ...top,
      heading('Are you all right?'),
      button('fine', 'Yes, I am all right', { look: 'go' }),
      button('help', 'No, call my care team', { value: 'no' }),
      (headlineOf(facts).tone === 'bad' || facts.pausedUntil !== undefined || facts.isEnded) &&
        card('standing', headlineOf(facts)),
    ];
  if (undated) {
    const choices = [button('dated', 'Yes, send it', { look: 'go', value: 'now' }), button('dated', 'No, it is old')];
    return [...top, heading('Did you take this just now?'), el('p.reading', {}, inWords(undated.readings)), ...choices];
  }
  return [...top, ...(typing?.draw() ?? homeScreen(monitor, facts))];
}

function draw(): void {
  const before = root.querySelector('h1');
  show(root, el('main', {}, ...(monitor ? whileMonitoring(monitor) : beforeMonitoring())));
  const title = root.querySelector('h1');
  if (title === before) return;
  title?.focus({ preventScroll: true });
  scrollTo(0, 0);
}

async function start(): Promise<void> {
  if (!saved.enrolment) return;
  history.replaceState(null, '', location.pathname);
  const store = await takeStorage(() => {
    monitor?.close();
    [monitor, isInOtherTab] = [undefined, true];
  });
  monitor = new Monitor(saved.enrolment, store);
  keepScreenAwake();
  void watchBattery((percent) => monitor?.takeBattery('phone', percent));
  void navigator.serviceWorker?.register('phone-worker.js', { scope: 'phone' }).catch(() => {});
  draw();
}

function sendTyped(typed: Typing['unusual']): void {
  if (!typed) return;
  monitor?.spots.send(typed.readings, typed.words);
  typing = undefined;
}

const ACTIONS: Partial<Record<string, (value: string) => unknown>> = {
  async enrol() {
    const code = unusedCode();
    if (isEnrolling || !code) return;
    isEnrolling = true;
    enrolmentProblem = await enrol(code);
    isEnrolling = false;
    if (!enrolmentProblem) await start();
  },
  keep: start,
  reload: () => location.reload(),
  help() {
    monitor?.callForHelp();
    typing = undefined;
  },
  fine: () => monitor?.question.answerFine(),
  dated: (when) => monitor?.spots.settleUndated(when === 'now'),
  pair: async () =>
    monitor?.tell((await monitor.sensors.pair()) ? undefined : 'No sensor was chosen. Switch it on, and try again.'),
  forget: (id) => monitor?.sensors.forget(id),
  pause: () =>
    monitor?.tell(
      monitor.gateway.pause(PAUSE_MINUTES) ? undefined : 'Not just now: your care team needs to see your readings.',
    ),
  resume: () => monitor?.gateway.resume(),
  choose: () => (typing = new Typing()),
  kind: (kind) => typing && Object.assign(typing, { kind }),
  confirm: () => sendTyped(typing?.unusual),
  retype: () => typing && Object.assign(typing, { unusual: undefined }),
  home: () => (typing = undefined),
};

root.addEventListener('click', ({ target }) => {
  const pressed = target instanceof Element ? target.closest('button') : null;
  if (pressed) ACTIONS[pressed.dataset.action ?? '']?.(pressed.value);
  if (pressed?.dataset.action) draw();
  allowSound();
});
root.addEventListener('submit', (event) => {
  event.preventDefault();
  sendTyped(typing?.submit(event.target as HTMLFormElement));
  draw();
});
addEventListener('hashchange', () => location.reload());
addEventListener('online', () => {
  monitor?.gateway.refresh();
  void monitor?.gateway.flush(0);
});
// The page may never run again.
document.addEventListener('visibilitychange', () =>
  document.hidden ? monitor?.gateway.flush(0) : monitor?.gateway.refresh(),
);
setInterval(() => {
  monitor?.tick();
  draw();
}, TICK_MS);

if (!unusedCode()) void start();
draw();
