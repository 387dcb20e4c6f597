import { randomUUID } from 'node:crypto';
import { clientOf } from '../support/api';
import { HISTORIES, historiesAt, STATE, stateAt } from './reads';
import { Reference, Refusal, type Viewpoint, type Write } from './reference';
import { mutationOf } from './writes';

/**
 * Runs writes in a new space and in the reference, and compares every answer: live after each commit, then
 * as of each commit. Requests take turns among the servers. Gives the kinds of result that it met.
 */
export async function compare(urls: string[], writes: Write[]): Promise<string[]> {
  const headers = { 'x-annals-space': randomUUID() };
  let turn = 0;
  const next = () => clientOf(urls[turn++ % urls.length]!, headers);
  const reference = new Reference();
  const compareReads = async (viewpoint: Viewpoint, asOf?: number | string) => {
    const answers = await Promise.all([STATE, HISTORIES].map((query) => next().data(query, { asOf })));
    expect(answers).toEqual([stateAt(reference, viewpoint), historiesAt(reference, viewpoint)]);
  };

  const met: string[] = [];
  const times: string[] = [];
  for (const write of writes) {
    const { data, errors } = await next().send(mutationOf(write));
    const expected = attempt(reference, write);
    if (expected instanceof Refusal) {
      expect(expected.codes).toContain(errors?.[0].extensions.code);
      met.push(errors[0].extensions.code);
      continue;
    }
    const commits = expected.length > 0 && !write.dryRun;
    expect(errors ?? data.result).toEqual({
      commit: commits ? { number: reference.head, at: expect.any(String) } : null,
      outcomes: expected.map(({ type, key, version, operation }) => ({
        recordId: `${type}:${key}`,
        version,
        operation,
      })),
    });
    if (!commits) {
      met.push(write.dryRun ? 'dry run' : 'no change');
      continue;
    }
    met.push(...expected.map(({ operation, type }) => `${operation} ${type}`));
    times[reference.head] = data.result.commit.at;
    await compareReads({ commit: reference.head });
  }
  for (let commit = 0; commit <= reference.head; commit++) {
    await compareReads({ commit }, commit % 2 ? times[commit] : commit);
  }
  return met;
}

function attempt(reference: Reference, write: Write) {
  try {
    return reference.write(write);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
