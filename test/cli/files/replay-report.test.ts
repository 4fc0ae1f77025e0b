import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { elapsed } from '../../../lib/report/chart-data.js';
import { itInBrowser } from '../../support/browser.js';
import { jsonLines, scratchFolder, wardline } from '../../support/command.js';

const LOW_OXYGEN = [
  'Time [s],spo2',
  ...Array.from({ length: 1201 }, (_, s) => `${s},${(s >= 600 && s < 700 ? 75 : 96) + (s % 3)}`),
].join('\n');

function folderWith(...names) {
  const cwd = scratchFolder();
  for (const name of names) writeFileSync(join(cwd, name), LOW_OXYGEN);
  return cwd;
}

itInBrowser('draws, zooms and keeps names as text, with no error or network request', async (browser) => {
  const names = ['<img src=x onerror=alert(1)>&amp;.csv', 'second.csv'];
  const cwd = folderWith(...names);
  const args = ['replay', '--format', 'jsonl', ...names];
  const { stdout } = await wardline([...args, '--report', 'r.html'], { cwd });
  expect(stdout).toBe((await wardline(args, { cwd })).stdout);
  const [alarm] = jsonLines(stdout);

  const page = await browser.newPage();
  const problems = [];
  const requests = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => problems.push(message.text()));
  page.on('request', (request) => requests.push(request.url()));
  const url = pathToFileURL(join(cwd, 'r.html')).href;
  await page.goto(url);
  expect(await page.locator('h2').allTextContents()).toEqual(names);
  expect(await page.locator('img').count()).toBe(0);

  const shown = () => page.locator('output').allTextContents();
  const drawn = () =>
    page
      .locator('canvas')
      .first()
      .evaluate((canvas) => canvas.toDataURL());
  const whole = '00:00:00 to 00:20:00';
  expect(await shown()).toEqual([whole, whole]);
  const before = await drawn();

  const { x, y, width } = await page.locator('.u-over').first().boundingBox();
  await page.mouse.move(x + width * 0.275, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.525, y + 20, { steps: 3 });
  await page.mouse.up();
  expect(await shown()).toEqual([expect.stringMatching(/^00:05:\d\d to 00:10:\d\d$/), whole]);
  expect(await drawn()).not.toBe(before);

  await page.getByText('Reset zoom').first().click();
  expect(await shown()).toEqual([whole, whole]);
  await page.getByText(alarm.reason).first().click();
  expect((await shown())[0]).toContain(`${elapsed(alarm.offsetSeconds - 120)} to`);
  await page.setViewportSize({ width: 360, height: 800 });
  await expect.poll(() => page.locator('html').evaluate((html) => html.scrollWidth)).toBe(360);
  expect(problems).toEqual([]);
  expect(requests).toEqual([url]);
});

itInBrowser('charts steps, weight and glucose, and reads a lone weight from beside its dot', async (browser) => {
  const cwd = scratchFolder();
  const rows = Array.from({ length: 20_001 }, (_, s) =>
    [s, 70 + (s % 5), s > 15_000 ? 90 : 0, s === 10_007 ? 81.26 : '', s % 300 === 0 ? 104.4 : ''].join(),
  );
  writeFileSync(join(cwd, 'a.csv'), ['Time [s],hr,activity,weight,glucose', ...rows].join('\n'));
  await wardline(['replay', 'a.csv', '--preset', 'home', '--report', 'r.html'], { cwd });
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(cwd, 'r.html')).href);
  expect(await page.locator('p').first().textContent()).toContain('Preset: home.');
  const captionsAt = async (share: number): Promise<string[]> => {
    const { x, y, width } = await page.locator('.u-over').first().boundingBox();
    await page.mouse.move(x + width * share, y + 20);
    return (await page.locator('.caption').allTextContents()).slice(1);
  };
  await expect.poll(() => captionsAt(0.503)).toEqual(['steps (/min) 0', 'weight (kg) 81.3', 'glucose (mg/dL) 104']);
  await expect
    .poll(() => captionsAt(0.9))
    .toEqual(['steps (/min) 90', expect.stringContaining('weight (kg) none'), 'glucose (mg/dL) 104']);
});

it.each([
  [['--report', 'absent/r.html'], "Can't write absent/r.html: its folder does not exist."],
  [['--report', 'a.csv'], 'ends in .html'],
  [['--report', 'r.html', '--pipeline'], "--report can't be used with"],
  [['--report', 'r.html', '--format', 'trace'], "--report can't be used with"],
])('refuses %j before replaying', async (flags, message) => {
  const cwd = folderWith('a.csv');
  const result = await wardline(['replay', 'a.csv', ...flags], { cwd });
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
  expect(readFileSync(join(cwd, 'a.csv'), 'utf8')).toBe(LOW_OXYGEN);
});

it('leaves an earlier report alone, and makes no empty one, when a recording is missing', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'old.html'), 'earlier');
  for (const report of ['old.html', 'new.html']) {
    const { stderr } = await wardline(['replay', 'absent.csv', '--report', report], { cwd });
    expect(stderr).toBe("error: Can't read absent.csv: there is no such file.\n");
  }
  expect(readFileSync(join(cwd, 'old.html'), 'utf8')).toBe('earlier');
  expect(existsSync(join(cwd, 'new.html'))).toBe(false);
});
