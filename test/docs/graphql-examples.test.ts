import { loadDemo } from '../../src/clinic/demo';
import { useApi } from '../support/api';
import { blocksOf, PAGES } from './markdown';

const api = useApi();
beforeAll(() => loadDemo(api.annals));

const examples = PAGES.flatMap((page) =>
  blocksOf(page).flatMap((block, index, blocks) =>
    block.language === 'graphql' && !block.code.startsWith('subscription')
      ? [{ ...block, answer: blocks[index + 1] }]
      : [],
  ),
);

test.each(examples)(
  'the example at $page:$line gives the answer shown after it',
  async ({ code, answer }) => {
    expect(answer?.language).toBe('json');
    expect(await api.space('default').data(code)).toEqual(JSON.parse(answer.code));
  },
);
