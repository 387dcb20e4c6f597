import { createClient } from 'graphql-ws';
import { useEffect, useState } from 'preact/hooks';
import { API_URL, headersFor } from './request';
import { COMMIT, type Commit } from './shapes';

const FEED = `subscription ($since: CommitNumber) { commits(since: $since) { ${COMMIT} } }`;
/** A burst of commits refreshes the page once. */
const GATHER_MS = 400;
const RECONNECT_MS = 3000;

/** Follows the log from `start`, and resumes from the last commit seen when the socket drops. */
export function useHead(
  space: string | undefined,
  start: Commit | null,
): { head: Commit | null; live: boolean } {
  const [head, setHead] = useState(start);
  const [live, setLive] = useState(false);

  useEffect(() => {
    let newest = start;
    let gathering: number | undefined;
    let reconnecting: number | undefined;
    let stopped = false;
    const client = createClient({
      url: API_URL.replace(/^http/, 'ws'),
      connectionParams: headersFor(space),
      retryAttempts: 0,
      on: { connected: () => setLive(true) },
    });
    const resume = () => {
      if (stopped) return;
      setLive(false);
      reconnecting = setTimeout(subscribe, RECONNECT_MS);
    };
    const subscribe = () =>
      client.subscribe<{ commits: Commit }>(
        { query: FEED, variables: { since: newest?.number ?? 0 } },
        {
          next: ({ data }) => {
            newest = data?.commits ?? newest;
            gathering ??= setTimeout(() => {
              gathering = undefined;
              setHead(newest);
            }, GATHER_MS);
          },
          error: resume,
          complete: resume,
        },
      );
    const unsubscribe = subscribe();
    return () => {
      stopped = true;
      clearTimeout(gathering);
      clearTimeout(reconnecting);
      unsubscribe();
      Promise.resolve(client.dispose()).catch(() => undefined);
    };
  }, [space]);

  return { head, live };
}
