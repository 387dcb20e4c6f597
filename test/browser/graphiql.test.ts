import type { Page } from 'playwright-core';
import { loadDemo } from '../../src/clinic/demo';
import { clinicExamples as examples } from '../../src/clinic/examples';
import { buildWeb } from '../server/build-web';
import { bearer, SECRET } from '../server/requests';
import { useApi } from '../support/api';
import { useChromium } from './chromium';

beforeAll(() => void buildWeb());
const open = useChromium();

const openTab = (page: Page, name: string) => page.locator('.graphiql-tab-button', { hasText: name }).click();

async function run(page: Page, expected: string) {
  await page.locator('.graphiql-execute-button').click();
  await page.locator('.result-window', { hasText: expected }).waitFor();
}

describe('with no authentication', () => {
  const api = useApi({ serve: { examples } });

  test('GraphiQL runs an example and shows the schema, and no request leaves the server', async () => {
    await loadDemo(api.annals);
    const { page, problems } = await open(new URL('/', api.url).href);
    await openTab(page, 'History');
    await run(page, 'Open the clinic');
    expect(await page.locator('.graphiql-tab-button').count()).toBe(examples.length);
    await page.getByLabel('Show Documentation Explorer').click();
    await page.getByText('Root Types').waitFor();
    expect(problems).toEqual([]);
  });
});

describe('with authentication', () => {
  const api = useApi({ serve: { examples, jwt: { secret: SECRET } } });
  beforeAll(() => loadDemo(api.annals));

  test.each([
    ['Relations', '555-0199'],
    ['Live', 'Schedule a price rise'],
  ])('the tab %s runs with the token in Headers, which is not stored', async (tab, expected) => {
    const { page } = await open(api.url);
    const headers = await bearer();
    await openTab(page, tab);
    await page.locator('.graphiql-editor-tool .CodeMirror:visible').click();
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.insertText(JSON.stringify(headers));
    await run(page, expected);
    expect(await page.evaluate('JSON.stringify(localStorage)')).not.toContain(headers.authorization);
  });
});
