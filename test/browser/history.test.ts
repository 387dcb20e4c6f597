import { source as axe } from 'axe-core';
import type { Page } from 'playwright-core';
import { readSettings } from '../../src/cli/settings';
import { loadDemo } from '../../src/clinic/demo';
import { BillingRate } from '../../src/clinic/entities';
import { serve } from '../../src/index';
import { buildWeb } from '../server/build-web';
import { bearer, SECRET, statusOf } from '../server/requests';
import { useApi } from '../support/api';
import { useChromium } from './chromium';

beforeAll(() => void buildWeb());
const open = useChromium();
const api = useApi({ serve: { jwt: { secret: SECRET } } });
beforeAll(() => loadDemo(api.annals));

const ADMIN = { spaces: ['*'] };
const newSpace = async () => api.space(undefined, await bearer(ADMIN));
const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).first();
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).first();
const part = (page: Page, name: string) => page.locator(`[aria-label="${name}"]`);
const sees = (page: Page, name: string, text: string | RegExp) =>
  part(page, name).filter({ hasText: text }).waitFor();

async function signIn(page: Page, token: string) {
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');
}

let last: Page | undefined;
afterEach(() => last?.close());

async function visit(search: string, claims: object = ADMIN) {
  const { page, problems } = await open(new URL(`/history?${search}`, api.url).href);
  last = page;
  await signIn(page, (await bearer(claims)).authorization);
  await part(page, 'Viewpoint').waitFor();
  // The browser logs the 401 that leads to the sign-in form.
  return { page, problems: () => problems.filter((problem) => !problem.includes('status of 401')) };
}

async function violations(page: Page) {
  await page.waitForFunction(() => !document.querySelector('[aria-busy=true]'));
  await page.evaluate(axe);
  const found: any = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
  return found.violations.map(({ id, nodes }: any) => `${id}: ${nodes[0].html}`);
}

test('three clicks tell what a record was, who wrote it and why; URLs and Back work', async () => {
  const { page, problems } = await visit('view=log');
  await link(page, 'Doctors').click();
  await link(page, 'grey').click();
  await sees(page, 'Fields', /555-0199Move to the new wingadmin/);
  await sees(page, 'Differences', /Phone555-0100555-0199/);

  await page.getByLabel('Date', { exact: true }).fill('2025-03-01');
  await sees(page, 'Fields', /555-0100Open the clinicadmin/);
  await page.reload();
  await sees(page, 'Viewpoint', /Viewing the past 1 Mar 2025/);
  await page.getByText('Show the GraphQL').click();
  await page.locator('.operation', { hasText: /blame\(.*2025-03-01/s }).waitFor();
  await page.goBack();
  await sees(page, 'Fields', '555-0199');
  await sees(page, 'Viewpoint', 'Viewing now');
  expect(problems()).toEqual([]);
});

test('the slider, by keyboard, and a tag move a table; a search narrows it', async () => {
  const { page } = await visit('entity=Doctor');
  await page.getByText('2 records').waitFor();
  await page.getByRole('slider').press('Home');
  await sees(page, 'Records', 'Lindqvist');
  await link(page, 'Back to now').click();
  await page.getByText('2 records').waitFor();
  await part(page, 'Tag').selectOption('q1-close');
  await page.getByText('3 records').waitFor();
  await page.getByRole('searchbox').fill('CARDIO');
  await page.getByText('1 record', { exact: true }).waitFor();
  expect(await page.locator('tbody th').allTextContents()).toEqual(['okafor']);
  expect(await page.locator('.activity text').allTextContents()).toEqual(['q1-close']);
});

test('relations are marked, a pin opens its version, and the picture reads a point', async () => {
  const { page } = await visit('view=record&id=Appointment:heart');
  await sees(page, 'Fields', /okafor Followed.*consultation Pinned to v1 Stale/);
  await link(page, 'consultation').click();
  await sees(page, 'Fields', /Showing version 1.*100\.00/);
  await sees(page, 'Viewpoint', 'Viewing version 1');
  const picture = page.locator('.axes svg');
  await picture.waitFor();
  expect(await picture.locator('rect').count()).toBe(2);
  await picture.locator('rect').last().click();
  await sees(page, 'Fields', /Showing what holds.*110\.00/);
  await picture.click({ position: { x: 2, y: 60 } });
  await sees(page, 'Fields', /Showing what holds.*100\.00/);
});

test('the log is live, and a revert shows its dry run and needs a reason', async () => {
  const space = await newSpace();
  const put = (name: string) =>
    space.data(
      `mutation { putDoctor(key: "a", input: { name: "${name}" }, commit: { reason: "Call her ${name}" }) { commit { number } } }`,
    );
  const state = () => space.data('{ doctor(key: "a") { name commit { reason } } }');
  await put('Ann');
  const { page, problems } = await visit(`space=${space.name}&view=log`);
  await sees(page, 'Commits', 'Call her Ann');
  await put('Bea');
  await link(page, 'Call her Bea').click();
  await button(page, 'Revert commit').click();
  await page.getByRole('dialog').filter({ hasText: 'NameBeaAnn' }).waitFor();
  expect(await button(page, 'Revert').isDisabled()).toBe(true);
  expect((await state()).doctor.name).toBe('Bea');
  expect(await violations(page)).toEqual([]);
  await page.getByLabel('Reason').fill('A mistake');
  await button(page, 'Revert').click();
  await page.getByRole('heading', { name: 'A mistake' }).waitFor();
  expect((await state()).doctor).toEqual({ name: 'Ann', commit: { reason: 'A mistake' } });

  await link(page, 'Doctor a').click();
  await button(page, 'Revert to this').click();
  await page.getByLabel('Reason').fill('No mistake');
  await button(page, 'Revert').click();
  await page.getByRole('heading', { name: 'No mistake' }).waitFor();
  expect((await state()).doctor.name).toBe('Bea');
  expect(problems()).toEqual([]);
});

test('the review queue shows an effect, and approves or rejects it', async () => {
  const space = await newSpace();
  await space.data('mutation { putDoctor(key: "a", input: { name: "Ann" }) { __typename } }');
  for (const name of ['Bea', 'Cat']) {
    await space.data(`mutation { proposeChanges(commit: { reason: "Call her ${name}" },
      changes: [{ updateDoctor: { id: "Doctor:a", patch: { name: "${name}" } } }]) { __typename } }`);
  }
  const { page, problems } = await visit(`space=${space.name}&view=review`, { ...ADMIN, sub: 'bob' });
  await link(page, 'Call her Bea').click();
  await page.locator('.card', { hasText: /AnnBea/ }).waitFor();
  expect(await violations(page)).toEqual([]);
  await button(page, 'Approve').click();
  await page.getByText('This was approved').waitFor();
  expect(await space.data('{ doctor(key: "a") { name commit { author approver } } }')).toEqual({
    doctor: { name: 'Bea', commit: { author: 'ann', approver: 'bob' } },
  });

  await link(page, 'Review queue').click();
  await link(page, 'Call her Cat').click();
  await page.getByText('no longer applies').waitFor();
  expect(await button(page, 'Approve').isDisabled()).toBe(true);
  await page.getByLabel('Reason').fill('Overtaken');
  await button(page, 'Reject').click();
  await page.getByText('This was rejected. Overtaken').waitFor();
  await link(page, 'Review queue').click();
  await page.getByText('Nothing is waiting').waitFor();
  expect(problems()).toEqual([]);
});

test("a reader's rights hold, and signing out forgets the token", async () => {
  const { page } = await visit('entity=Patient&search=ana', { roles: ['reader'] });
  await sees(page, 'Records', /Ana Ruiz.*Restricted/);
  expect(await page.content()).not.toContain('arrhythmia');
  await page.getByLabel('Space').fill('other');
  await page.keyboard.press('Enter');
  await page.getByRole('alert').filter({ hasText: 'FORBIDDEN' }).waitFor();
  await button(page, 'Sign out').click();
  expect(await page.evaluate('sessionStorage.length')).toBe(0);
  await signIn(page, 'wrong');
  await page.getByRole('alert').waitFor();
  expect(page.url()).not.toContain('wrong');
  expect(await violations(page)).toEqual([]);
});

test('stored HTML stays text, and an erased record says so', async () => {
  const html = '<img src=x onerror=alert(1)>@%<b>bold</b>';
  const space = await newSpace();
  const { putDoctor } = await space.data(
    'mutation ($html: String!) { putDoctor(key: $html, input: { name: $html }, commit: { reason: $html }) { record { id } } }',
    { html },
  );
  const { page, problems } = await visit(`space=${space.name}&entity=Doctor`);
  await link(page, html).click();
  await sees(page, 'Fields', `Name${html}${html}`);
  expect(await page.locator('main img, main b').count()).toBe(0);
  await space.data(
    'mutation ($id: ID!) { erase(id: $id, commit: { reason: "Asked" }) { commit { number } } }',
    putDoctor.record,
  );
  await sees(page, 'Fields', 'This record was erased.');
  await sees(page, 'Versions', 'Version 1Erased');
  expect(problems()).toEqual([]);
});

test('a record with 10,000 versions takes few requests and a small page', async () => {
  const space = await newSpace();
  const hour = (n: number) => new Date(Date.UTC(2020, 0, 1, n)).toISOString();
  await space.session.commitChanges((changes) => {
    for (let n = 0; n < 100; n++)
      changes.put(
        BillingRate,
        'busy',
        { service: 'S', amount: '0' },
        { valid: { from: hour(2 * n), to: hour(2 * n + 1) } },
      );
  });
  // An update writes a version for each of the 100 spans.
  for (let n = 1; n < 100; n++)
    await space.session.commitChanges((changes) => {
      changes.update(BillingRate, 'busy', { amount: String(n) }, { valid: { from: hour(0) } });
    });
  const { page } = await visit(`space=${space.name}&view=record&id=BillingRate:busy`);
  await page.getByText('newest 100 of 10,000 versions').waitFor();
  await link(page, 'Older').click();
  await sees(page, 'Versions', 'Version 9975');
  await page.getByLabel('Version', { exact: true }).fill('1');
  await page.keyboard.press('Enter');
  await sees(page, 'Differences', 'Amount099');
  expect(await page.locator('*').count()).toBeLessThan(1500);
  expect(await page.evaluate('performance.getEntriesByType("resource").length')).toBeLessThan(20);
});

test.each([
  ['light', 1280],
  ['dark', 375],
] as const)('each view is accessible and fits, in %s at %i pixels', async (colorScheme, width) => {
  const { page, problems } = await visit('');
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize({ width, height: 800 });
  for (const search of [
    'entity=Appointment',
    'view=record&id=BillingRate:consultation&asOf=2025-07-01T00:00:00Z',
    'view=log',
    'view=commit&commit=8',
  ]) {
    await page.goto(new URL(`/history?${search}`, api.url).href);
    await page.locator('table').first().waitFor();
    expect(await violations(page)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
  }
  expect(problems()).toEqual([]);
});

test('the page has a strict policy, and can be switched off', async () => {
  const policy = (await fetch(new URL('/history', api.url))).headers.get('content-security-policy');
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/unsafe|\*/);
  const server = await serve(api.annals, readSettings({ PORT: '0', ANNALS_HISTORY_BROWSER: '0' }).server);
  const statuses = await Promise.all(
    ['/history', '/history/main.js', '/graphiql'].map((path) => statusOf(server.url, path)),
  );
  await server.stop();
  expect(statuses).toEqual([404, 404, 200]);
});
