// No request leaves the browser: each is refused or answered here.
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { launchBrowser, openFile } from '../support/browser.ts';
import { alternatives, DAY, home, tablesOf } from './support.ts';

const browser = await launchBrowser();
test.after.always(() => browser.close());

const MARKUP = '</script><img src=x onerror=alert(1)> & "<!--';
const TILES = 'https://tiles.invalid/{z}/{x}/{y}.png';
const town = tablesOf([
  home('1', { name: `Loft ${MARKUP}`, room: MARKUP, amenities: [MARKUP], longitude: 179.999 }),
  home('2', { name: 'Near', room: MARKUP, longitude: 179.995 }),
  home('3', { name: MARKUP, room: MARKUP, amenities: [MARKUP], longitude: -179.995, latitude: 50.004 }),
  home('4', { vacant: false, longitude: 179.999, latitude: 49.995 }),
]);
const pageWith = async (tiles: string, day = DAY) =>
  (await alternatives(town, ['1', day, '0', '1', '5', '--tiles', tiles])).pathOf('html');

test('without tiles it draws the radius, the pins and the dots, and names stay text', async (t) => {
  const { page, problems } = await openFile(browser, await pageWith('none'));
  t.is(await page.title(), `Alternatives to Loft ${MARKUP}`);
  t.deepEqual(await page.locator('tbody bdi').allTextContents(), [MARKUP, 'Near']);
  t.deepEqual(await page.locator('#map .pin').allTextContents(), ['★', '1', '2']);

  const radius = (await page.locator('.radius').boundingBox())!;
  for (const pin of await page.locator('#map .pin').all()) {
    const { x, y } = (await pin.boundingBox())!;
    t.true(Math.hypot(x - radius.x - radius.width / 2, y - radius.y - radius.height / 2) < radius.width / 2);
  }
  await page.waitForFunction(
    `document.querySelector('canvas').getContext('2d').getImageData(0, 0, 2000, 2000).data.some(Boolean)`,
  );

  await page.locator('tbody button').first().press('Enter');
  t.is(await page.locator('.leaflet-popup-content').textContent(), `${MARKUP}In common: ${MARKUP}`);
  await page.locator('#map .pin', { hasText: '2' }).click();
  t.is(await page.locator('tr.chosen bdi').textContent(), 'Near');
  t.deepEqual([problems, await page.locator('img').count()], [[], 0]);
});

test('when the tiles cannot be had it says so, and asks for nothing else', async (t) => {
  const { page, problems } = await openFile(browser, await pageWith(TILES));
  await page.locator('#offline').waitFor();
  t.deepEqual(
    problems.filter(
      (problem) => !/^request: https:\/\/tiles.invalid\/\d+\/\d+\/\d+.png$|Failed to load resource/.test(problem),
    ),
    [],
  );
  t.is(await page.locator('#map .pin').count(), 3);
});

test('it shows the tiles that it gets', async (t) => {
  const page = await browser.newPage();
  const body = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>';
  await page.route(/^https?:/, (route) => route.fulfill({ contentType: 'image/svg+xml', body }));
  await page.goto(pathToFileURL(await pageWith(TILES)).href);
  await page.locator('.leaflet-tile-loaded').first().waitFor();
  t.false(await page.locator('#offline').isVisible());
  t.regex((await page.locator('.leaflet-control-attribution').textContent())!, /Tiles from tiles.invalid/);
});

/** A vector tile whose layer `water` is one square that covers it: Protocol Buffers fields, each a tag and a value. */
const field = (tag: number, bytes: number[]) => [tag, bytes.length, ...bytes];
const SQUARE = [9, 0, 0, 26, ...[128, 64, 0], ...[0, 128, 64], ...[255, 63, 0], 15];
const LAKE = field(26, [
  120,
  2,
  ...field(10, [...Buffer.from('water')]),
  ...field(18, [24, 3, ...field(34, SQUARE)]),
  40,
  128,
  32,
]);
const defaultPage = async () => (await alternatives(town, ['1', DAY, '0', '1', '5'])).pathOf('html');

test("by default it draws OpenFreeMap's vector tiles, and credits them", async (t) => {
  const page = await browser.newPage();
  const errors: string[] = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  const headers = { 'access-control-allow-origin': '*' };
  await page.route(/^https?:/, (route) =>
    route.request().url() === 'https://tiles.openfreemap.org/planet'
      ? route.fulfill({ headers, json: { tiles: ['https://tiles.invalid/{z}/{x}/{y}.pbf'], maxzoom: 14 } })
      : route.fulfill({ headers, body: Buffer.from(LAKE) }),
  );
  await page.goto(pathToFileURL(await defaultPage()).href);
  const tile = page.locator('canvas.leaflet-tile-loaded').first();
  t.deepEqual(
    await tile.evaluate((canvas) => [...canvas.getContext('2d').getImageData(99, 99, 1, 1).data]),
    [0xa8, 0xcd, 0xec, 255],
  );
  t.regex(
    (await page.locator('.leaflet-control-attribution').textContent())!,
    /OpenFreeMap © OpenMapTiles Data from OpenStreetMap/,
  );
  t.deepEqual([errors, await page.locator('#offline').isVisible()], [[], false]);
});

test('when OpenFreeMap cannot be reached it says so', async (t) => {
  const { page } = await openFile(browser, await defaultPage());
  await page.locator('#offline').waitFor();
  t.is(await page.locator('#map .pin').count(), 3);
});

test("another server's credit stays text", async (t) => {
  const flags = ['--tiles', TILES, '--tiles-credit', MARKUP];
  const { page } = await openFile(
    browser,
    (await alternatives(town, ['1', DAY, '0', '1', '5', ...flags])).pathOf('html'),
  );
  t.true((await page.locator('.leaflet-control-attribution').textContent())!.endsWith(MARKUP));
});

test('with no alternatives it still shows the listing', async (t) => {
  const { page, problems } = await openFile(browser, await pageWith('none', '2030-01-01'));
  t.regex((await page.locator('.none').textContent())!, /No listing fits/);
  t.deepEqual([await page.locator('#map .pin').allTextContents(), problems], [['★'], []]);
});
