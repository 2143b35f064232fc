import { readTable } from 'meniscus/io';
import { PRESETS, readCase } from 'meniscus/mcl-surfactant';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fragmentOf } from '../../docs/playground/link.js';
import { freshPaths } from '../../packages/node/test/fixtures.js';
import { meniscus, until } from '../processes.js';
import { downloaded, enter, outcome, PLAYGROUND, problemOf, site, STILL, useVisitor } from './visitor.js';

const fresh = freshPaths();
const last = (csv, column) => readTable(csv).column(column).numbers().at(-1);
const visitor = useVisitor();

describe('the playground', () => {
  // The aim is a second. A test cannot hold a time on every machine, so this one prints it.
  test('sets the default preset in motion unasked', async () => {
    let best = Infinity;
    for (let visit = 0; visit < 4; visit++) {
      const page = await visitor.open(PLAYGROUND);
      // By this time the contact line has moved by three pixels.
      const moved = await page.waitForFunction(
        () => Number(document.getElementById('clock').textContent.slice(4)) > 0.003 && performance.now(),
      );
      best = Math.min(best, await moved.jsonValue());
      expect(Number((await page.textContent('#clock')).slice(4))).toBeGreaterThan(0.003);
      await page.close();
    }
    console.log(`Motion after ${best.toFixed(0)} ms, at best.`);
  });

  test('runs a preset in a worker to the numbers of the command line, and a typed formula to others', async () => {
    const page = await visitor.open(PLAYGROUND, STILL);
    expect(await outcome(page)).toBe('finished');
    expect(page.workers()).toHaveLength(1);
    expect(await page.locator('#charts svg[viewBox]').count()).toBeGreaterThanOrEqual(4);

    async function agreesWithCommand() {
      const [file, folder] = [`${fresh('case')}.yaml`, fresh('run')];
      writeFileSync(file, await downloaded(page, 'case.yaml'));
      expect((await meniscus('run', file, '--out', folder, '--overwrite').ended).status).toBe(0);
      const [ours, theirs] = [await downloaded(page, 'series.csv'), readFileSync(join(folder, 'series.csv'), 'utf8')];
      const { scheme, drop, time } = readCase(readFileSync(file)).model;
      expect(ours.split('\n')[0]).toBe(theirs.split('\n')[0]);
      expect(last(ours, 't')).toBe(time.end);
      for (const column of ['contactRadius', 'height']) {
        expect(Math.abs(last(ours, column) - last(theirs, column))).toBeLessThan(scheme.tolerance * drop.radius);
      }
      expect(Math.abs(last(ours, 'surfactantAdsorbed') / last(theirs, 'surfactantAdsorbed') - 1)).toBeLessThan(
        scheme.tolerance,
      );
      return last(ours, 'contactRadius');
    }
    const before = await agreesWithCommand();
    expect(JSON.parse(await downloaded(page, 'summary.json')).status).toBe('finished');
    expect(last(await downloaded(page, 'interface.csv'), 't')).toBe(1);
    expect(await downloaded(page, 'report.html')).toContain('<svg');
    expect(await downloaded(page, 'picture.svg')).toMatch(/^<svg/);

    const picture = () => page.locator('#stage').evaluate((canvas) => canvas.toDataURL());
    const shown = await picture();
    await enter(page, 'energy', 'coverage*log(coverage) + (1-coverage)*log(1-coverage) - 2*coverage');
    expect(await page.textContent('#verdict')).toMatch(/^Sound/);
    expect(await outcome(page)).toBe('finished');
    expect((await agreesWithCommand()) - before).toBeGreaterThan(0.01);
    expect(await picture()).not.toBe(shown);
  });

  test('shows bad input beside its field, and keeps the last good case', async () => {
    const page = await visitor.open(`${PLAYGROUND}#preset=water-drop`, STILL);
    const good = await page.inputValue('#case');
    for (const [id, text, message] of [
      ['energy', 'coverage*log(coverage) - 3*coverage^2', /convexity at coverage 0\.1667/],
      ['energy', 'coverage*(', /Refused/],
      ['parameters', 'K 2', /K = 2/],
      ['drop.volume', '3 mm', /must be a volume/],
      ['wall.youngAngle', '200', /at most 180/],
      ['wall.slipLength', '', /slipLength/],
      ['case', 'drop: [', /cannot be read/],
    ]) {
      await enter(page, id, text);
      await until(() => problemOf(page, id), 50);
      expect(await problemOf(page, id)).toMatch(message);
      expect(await page.getAttribute(`[id="${id}"]`, 'aria-invalid')).toBe('true');
    }
    expect(await downloaded(page, 'case.yaml')).toBe(good);
    await enter(page, 'drop.volume', '500 nL');
    expect([await problemOf(page, 'drop.volume'), await page.inputValue('[id="drop.volume"]')]).toEqual(['', '0.5']);
  });

  test('restores a case from its link, and from a file', async () => {
    const page = await visitor.open(PLAYGROUND, STILL);
    await enter(page, 'surfactant.E', '0,25');
    await page.selectOption('#isotherm', 'frumkin');
    await page.click('#share');
    await page.locator('#link').waitFor();
    const [link, text] = [await page.inputValue('#link'), await page.inputValue('#case')];
    expect(readCase(text).model.surfactant).toMatchObject({
      E: 0.25,
      isotherm: { name: expect.stringMatching(/frumkin/i) },
    });
    await page.close();

    const other = await visitor.open(link, STILL);
    await until(async () => (await other.inputValue('#case')) === text, 50);
    const buffer = Buffer.from(
      `\ufeff${PRESETS.find(({ name }) => name === 'inkjet').text}`.replaceAll('\n', '\r\n'),
      'utf16le',
    );
    await other.setInputFiles('#open', { name: 'mine.yaml', mimeType: 'text/plain', buffer });
    expect(await other.textContent('[id="drop.volume-unit"]')).toBe('pL');
    expect(await other.inputValue('#case')).toContain('# An inkjet drop');
  });

  test('offers every preset, with any isotherm or none', async () => {
    const page = await visitor.open(PLAYGROUND, STILL);
    for (const { name, text } of PRESETS) {
      await page.selectOption('#preset', name);
      await until(async () => (await page.inputValue('#case')) === text, 20);
      expect(await page.isVisible('#isotherm')).toBe(name !== 'mixture');
      if (name === 'mixture') continue;
      const refusals = await page.evaluate(() => {
        const choice = document.querySelector('#isotherm');
        return ['none', 'volmer', 'typed'].map((value) => {
          Object.assign(choice, { value }).dispatchEvent(new Event('change'));
          return document.querySelector('#isotherm-problem').textContent;
        });
      });
      expect([name, ...refusals]).toEqual([name, '', '', '']);
      const values = await page.locator('.amount input').evaluateAll((fields) => fields.map(({ value }) => value));
      const isFormula = (value) => /[*^]/.test(value) && text.includes(`"${value}"`);
      const words = values.filter((value) => Number.isNaN(Number(value)) && !isFormula(value));
      expect([name, ...words]).toEqual([name, ...(text.includes('surface: equilibrium') ? ['equilibrium'] : [])]);
    }
  });

  test('pauses, scrubs, replays and changes the case from the keyboard', async () => {
    const page = await visitor.open(PLAYGROUND);
    const tabTo = async (selector) => {
      for (
        let count = 0;
        count < 60 && !(await page.evaluate((s) => document.activeElement.matches(s), selector));
        count++
      ) {
        await page.keyboard.press('Tab');
      }
    };
    const time = async () => Number((await page.textContent('#clock')).slice(4));
    await until(time, 20);
    await tabTo('#play');
    await page.keyboard.press('Space');
    await page.waitForTimeout(500);
    const paused = await time();
    await page.waitForTimeout(500);
    expect([await page.textContent('#play'), await time()]).toEqual(['Play', paused]);
    await page.keyboard.press('Space');
    expect(await outcome(page)).toBe('finished');
    await tabTo('#time');
    await page.keyboard.press('End');
    await until(async () => (await time()) === 1, 20);
    await page.keyboard.press('Shift+Tab');
    await page.keyboard.press('Enter');
    await until(async () => (await time()) < 1, 20);
    await tabTo('.control [type=range]');
    await page.keyboard.press('End');
    expect(await page.inputValue('#case')).toContain('E: 0.6');
  });

  test("keeps users' text as text", async () => {
    const hostile = `=<script>alert(1)</script><img src=x onerror=alert(2)>$(id)"'`;
    const text = `# ${hostile}\n${PRESETS[0].text.replace('end: 1', 'end: 0.05')}`;
    const page = await visitor.open(PLAYGROUND + (await fragmentOf(text)), STILL);
    expect(await outcome(page)).toBe('finished');
    expect(await page.inputValue('#case')).toBe(text);
    for (const id of ['surfactant.E', 'energy', 'parameters', 'case']) {
      await enter(page, id, id === 'case' ? `${text}${JSON.stringify(hostile)}: 1` : hostile);
      await until(() => problemOf(page, id), 50);
    }
    expect(await problemOf(page, 'surfactant.E')).toContain(hostile);
    expect(await problemOf(page, 'case')).toContain('<script>');
    await page.evaluate((name) => (location.hash = `preset=${encodeURIComponent(name)}`), hostile);
    await until(() => problemOf(page, 'preset'), 50);
    expect(await problemOf(page, 'preset')).toContain(hostile);
    expect(await page.locator('main :is(script, img)').count()).toBe(0);
  });

  test('runs when opened from a file', async () => {
    const page = await visitor.open(pathToFileURL(join(site, PLAYGROUND)).href, STILL);
    expect(await outcome(page)).toBe('finished');
  });
});
