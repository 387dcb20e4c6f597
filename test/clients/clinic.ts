import type { Api } from '../support/api';

export const LAST_YEAR = '2025-06-01T00:00:00Z';

/** A space where Dr Grey's phone was "old" last year and is "new" now. Her appointment pins her as referrer. */
export async function seedClinic(api: Api) {
  const space = api.space();
  await space.data(`mutation {
    createDoctor(key: "grey", input: { name: "Grey", phone: "old" }, commit: { at: "2025-01-01T00:00:00Z", reason: "Hired" }) { __typename }
    createAppointment(
      key: "visit"
      input: { startsAt: "2025-03-01T09:00:00Z", doctor: { id: "Doctor:grey" }, referrer: { id: "Doctor:grey", pin: true } }
      commit: { at: "2025-02-01T00:00:00Z" }
    ) { __typename }
    updateDoctor(id: "Doctor:grey", patch: { phone: "new" }, commit: { reason: "Moved" }) { __typename }
  }`);
  return space;
}
