import { LAST_YEAR, seedClinic } from '../clients/clinic';
import { useApi } from '../support/api';

const api = useApi();
const NODE = 'query ($id: ID!) { node(id: $id) { id ... on Doctor { phone } } }';

test('node reads live, past and pinned objects again, under the same id', async () => {
  const { data } = await seedClinic(api);
  const { now, then, appointment } = await data(`{
    now: doctor(key: "grey") { id phone }
    then: doctor(key: "grey", asOf: "${LAST_YEAR}") { id phone }
    appointment(key: "visit") { referrer { id phone } }
  }`);
  const views = [now, then, appointment.referrer];
  expect(new Set(views.map(({ id }) => id)).size).toBe(3);
  for (const view of views) expect(await data(NODE, { id: view.id })).toEqual({ node: view });
});

test('node gives null for a missing record, and refuses a malformed id', async () => {
  const { data, error } = api.space();
  expect(await data(NODE, { id: 'Doctor:nobody' })).toEqual({ node: null });
  expect(await error(NODE, { id: 'grey' })).toMatchObject({ code: 'BAD_USER_INPUT' });
});
