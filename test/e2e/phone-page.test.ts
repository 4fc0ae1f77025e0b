import { expect, vi } from 'vitest';
import { wardLink } from '../../lib/notify/links.js';
import { invitePhone } from '../../lib/upload/phone-link.js';
import { ALARM_PHONE } from '../support/assembly.js';
import { emulatedSensor } from '../support/bluetooth.js';
import { itInBrowser } from '../support/browser.js';
import { linkIn, startWard } from '../support/care.js';

const TIMEOUT_MS = 180_000;
const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });

/** A patient at home, and a small phone that has yet to open their link. */
async function phoneAtHome(browser) {
  const streamed = [];
  const intercept = (call, forward) => {
    if (call.action === 'PutRecord')
      streamed.push(JSON.parse(atob(JSON.parse(atob(JSON.parse(call.body).Data)).payload)));
    return forward();
  };
  const ward = await startWard({ intercept });
  const { care, stack } = ward;
  await care.roster.add('p1', { settings: { preset: 'home' } });
  const { link } = await invitePhone(care.gateways, stack.outputs, 'p1', Date.now());
  const context = await browser.newContext({ viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true });
  const page = await context.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  return {
    ...ward,
    link,
    context,
    page,
    errors,
    streamed,
    press: (name: string) => page.getByRole('button', { name, exact: true }).click(),
    shows: (words: string) => page.getByText(words).first().waitFor(),
    fits: async () => expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320),
  };
}

itInBrowser(
  'enrols, pairs an oximeter, goes offline and back, and texts the nurse when the oxygen falls, with no sample lost',
  async (browser) => {
    const { link, context, page, press, shows, streamed, textsTo, notices, errors } = await phoneAtHome(browser);
    const oximeter = await emulatedSensor(browser, page, {
      service: 0x1822,
      characteristic: 0x2a5f,
      batteryPercent: 9,
    });
    // The phone's time is moved by hand, from far enough back that it never gets ahead of the cloud's.
    await page.clock.install({ time: Date.now() - 600_000 });
    await page.addInitScript(() => {
      const { start } = OscillatorNode.prototype;
      OscillatorNode.prototype.start = function (...args) {
        window.pulses = (window.pulses ?? 0) + 1;
        start.apply(this, args);
      };
    });
    const given = [];
    const wear = async (spo2: number, count: number) => {
      for (let i = 0; i < count; i++) {
        given.push(spo2 - (i % 2));
        await oximeter.notify([0, given.at(-1), 0, 70 + (i % 3), 0]);
        await page.clock.fastForward(5000);
      }
    };

    await page.goto(link);
    await press('Start');
    // By key, since the first receipt can move the button between a click's press and its release.
    await page.getByRole('button', { name: 'Connect a sensor', exact: true }).press('Enter');
    await shows('Oxygen sensor: connected');
    await until(() => expect(oximeter.connections).toBe(1));
    await wear(97, 3);
    await shows('Your care team is getting your readings');
    await shows('The battery of your oximeter is low');

    await context.setOffline(true);
    await wear(96, 30);
    await shows('NOT getting your readings');
    await oximeter.disconnect();
    await until(() => expect(oximeter.connections).toBe(2));
    await wear(95, 4);
    await context.setOffline(false);
    await wear(97, 1);
    await shows('Your care team is getting your readings');
    expect([textsTo(ALARM_PHONE), await page.evaluate(() => window.pulses)]).toEqual([[], undefined]);

    await wear(72, 20);
    await shows('Are you all right?');
    expect(await page.evaluate(() => window.pulses)).toBeGreaterThanOrEqual(10);
    await until(() => expect(textsTo(ALARM_PHONE)).toEqual([expect.stringContaining('HIGH alarm: p1')]));
    await press('Yes, I am all right');
    await press("I'm taking the sensors off");
    await shows('Not just now');
    const nurse = await browser.newPage();
    await nurse.goto(linkIn(textsTo(ALARM_PHONE)[0]));
    await nurse.getByText('The patient pressed “I am all right”').first().waitFor();

    const batches = new Map(streamed.filter(({ signals }) => signals).map((batch) => [batch.sequence, batch]));
    expect([...batches.values()].flatMap(({ signals }) => signals.spo2)).toEqual(given);
    expect(notices().map(({ reason }) => reason)).toEqual([expect.stringContaining("oximeter's battery is at 9%")]);
    expect(errors).toEqual([]);
  },
  TIMEOUT_MS,
);

itInBrowser(
  'takes a typed cuff reading at phone width, asks about an odd one, and calls for help, even across a reload with no network',
  async (browser) => {
    const { link, context, page, press, shows, fits, streamed, textsTo, care, stack, errors } =
      await phoneAtHome(browser);
    await page.goto(link);
    await press('Start');
    await shows('Ready for your reading');
    expect(page.url()).not.toContain('#');
    await press('Type a reading');
    await press('Blood pressure');
    await page.getByLabel('Top number').fill('1280');
    await page.getByLabel('Bottom number').fill('82');
    await press('Send');
    await shows('cannot be 1280');
    await fits();
    await page.getByLabel('Top number').fill('228');
    await press('Send');
    await shows('Is this right?');
    await press('No, change it');
    await page.getByLabel('Top number').fill('128');
    await page.keyboard.press('Enter');
    await shows('Your care team got your reading');
    await fits();
    expect(streamed.flatMap(({ signals }) => signals ?? [])).toEqual([{ nibpSys: [128], nibpDia: [82] }]);

    await page.evaluate(() => navigator.serviceWorker.ready);
    await context.setOffline(true);
    await press('I need help');
    await page.reload();
    await shows('Your call has NOT gone');
    await context.setOffline(false);
    await shows('Your care team is being called');
    await until(() => expect(textsTo(ALARM_PHONE)).toEqual([expect.stringContaining('HIGH alarm: p1')]));

    const nurse = await browser.newPage();
    await nurse.goto(wardLink(stack.outputs.ConsoleUrl, await care.keys.current(), 'default', Date.now() + 600_000));
    await nurse.getByText('The patient has called for help').click();
    await nurse.getByLabel('Your name').fill('Night nurse');
    await nurse.getByRole('button', { name: 'end their call for help' }).click();
    await nurse.getByText('Closed by Night nurse').first().waitFor();
    await nurse.goto(link);
    await nurse.getByRole('button', { name: 'Start' }).click();
    await nurse.getByText('This link has been used').waitFor();

    // The patient taps the link in their messages again.
    const second = await context.newPage();
    await second.goto(link);
    await shows('open somewhere else');
    await second.getByText('Ready for your reading').waitFor();
    await care.gateways.remove(new URL(link).hash.slice(1, 17));
    await second.reload();
    await second.getByText('no longer set up').waitFor();
    expect(errors).toEqual([]);
  },
  TIMEOUT_MS,
);
