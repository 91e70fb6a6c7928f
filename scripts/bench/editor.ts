import { type Browser, chromium, type Page } from '@playwright/test';
import { ensureBuilt } from '../build/build.ts';
import { findBrowser } from '../environment/browser.ts';
import { type Runnel, startRunnel } from './contenders.ts';
import {
  firstLoadBytes,
  largeWorkflow,
  MOST_SCRIPT_BYTES,
  NODES,
  ROWS,
  renders,
  rowsInput,
  rowsWorkflow,
  timesWithRows,
  timeToOpen,
} from './editor-measures.ts';
import { judged, median, printTable } from './measure.ts';

const OPENINGS = 5;
const MOST_OPEN_MS = 1000;

async function makeOwner(browser: Browser, link: string) {
  const page = await browser.newPage();
  await page.goto(link);
  await page.getByLabel('Name').fill('Owner');
  await page.getByLabel('Email').fill('owner@example.com');
  await page.getByLabel('Password').fill('a long password');
  await page.getByRole('button', { name: 'Create account' }).click();
  await page.getByRole('heading', { name: 'Workflows' }).waitFor();
  const storageState = await page.context().storageState();
  await page.close();
  return storageState;
}

async function report(browser: Browser, { url, setupToken, client }: Runnel): Promise<void> {
  const storageState = await makeOwner(browser, `${url}/setup#${setupToken}`);

  /** Each measure gets a page with an empty cache. */
  async function onNewPage<Result>(measure: (page: Page) => Promise<Result>): Promise<Result> {
    const page = await browser.newPage({ baseURL: url, storageState, viewport: { width: 1360, height: 860 } });
    page.setDefaultTimeout(120_000);
    return measure(page).finally(() => page.close());
  }

  const create = async (hasPositions: boolean) =>
    `/workflows/${(await client.call<{ id: string }>('POST', '/workflows', largeWorkflow(hasPositions))).id}`;
  const editors = { 'with positions': await create(true), 'without positions': await create(false) };

  const rows: string[][] = [];
  async function weigh(name: string, path: string, ready: string) {
    const bytes = await onNewPage((page) => firstLoadBytes(page, path, ready));
    const figure = `${Math.round(bytes / 1000)} KB`;
    rows.push([
      `Gzipped script, ${name}`,
      ...judged(figure, bytes <= MOST_SCRIPT_BYTES, `${MOST_SCRIPT_BYTES / 1000} KB`),
    ]);
  }
  await weigh('home page', '/', 'h1');
  for (const [name, path] of Object.entries(editors)) await weigh(`editor, ${name}`, path, '.react-flow__node');

  for (const [name, path] of Object.entries(editors)) {
    const times: number[] = [];
    for (let round = 0; round < OPENINGS; round++) times.push(await onNewPage((page) => timeToOpen(page, path)));
    const time = median(times);
    rows.push([`Opening ${NODES} nodes, ${name}`, ...judged(`${Math.round(time)} ms`, time < MOST_OPEN_MS, '1 s')]);
  }

  const { dragging, typing, keystrokeMs } = await onNewPage((page) => renders(page, editors['with positions']));
  for (const [name, ids] of Object.entries({ 'a drag': dragging, typing })) {
    const edges = ids.filter((id) => id.startsWith('edge:')).length;
    const figure = `${ids.length - edges} of ${NODES} nodes, ${edges} edges`;
    rows.push([`Rendered by ${name}`, ...judged(figure, ids.length - edges === 1, '1 node')]);
  }
  rows.push(['A keystroke, with the round trip to the browser', `${keystrokeMs.toFixed(1)} ms`, '']);

  const { id } = await client.call<{ id: string }>('POST', '/workflows', rowsWorkflow);
  await client.call('POST', `/workflows/${id}/runs?wait=60`, { input: rowsInput() });
  const rounds: Record<string, number>[] = [];
  for (let round = 0; round < OPENINGS; round++)
    rounds.push(await onNewPage((page) => timesWithRows(page, `/workflows/${id}`)));
  for (const name of Object.keys(rounds[0] ?? {})) {
    const time = median(rounds.map((times) => times[name] ?? 0));
    rows.push([`${ROWS.toLocaleString('en')} rows: ${name.toLowerCase()}`, `${Math.round(time)} ms`, '']);
  }
  printTable(['Editor', 'Measured', 'Target'], rows);
}

/** The editor's weight and speed, in a real browser against the built app. */
export async function editor(): Promise<void> {
  const runnel = await startRunnel();
  try {
    const browser = await chromium.launch({ executablePath: findBrowser() });
    await report(browser, runnel).finally(() => browser.close());
  } finally {
    await runnel.stop();
  }
}

if (import.meta.main) {
  await ensureBuilt();
  await editor();
}
