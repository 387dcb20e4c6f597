import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { INTROSPECTION, type Introspection } from './api/model';
import { COMMIT, type Commit } from './api/shapes';
import { token } from './api/token';
import { useRequest } from './api/use-request';
import { Loaded } from './parts/loaded';
import { SignIn } from './parts/sign-in';
import { SpacePicker } from './parts/space-picker';
import { useRoute, type Route } from './route';
import { Workspace } from './workspace';

const START = `{ head: commit { ${COMMIT} } ${INTROSPECTION} }`;

export function App(): VNode {
  const route = useRoute();
  const [bearer, setBearer] = useState(token.get);
  const changeToken = (value: string | null) => {
    if (value) token.set(value);
    else token.clear();
    setBearer(value);
  };
  // The key drops all that was read as another caller, or in another space.
  return <Session key={JSON.stringify([bearer, route.space])} route={route} onToken={changeToken} />;
}

function Session({ route, onToken }: { route: Route; onToken: (value: string | null) => void }) {
  const start = useRequest<Introspection & { head: Commit | null }>(route.space, START);
  const signedOut = start.error?.code === 'UNAUTHENTICATED';
  return (
    <>
      <header class="masthead">
        <span class="brand">
          Annals <span>History</span>
        </span>
        {!signedOut && <SpacePicker space={route.space} />}
        {token.get() && !signedOut && <button onClick={() => onToken(null)}>Sign out</button>}
      </header>
      {start.answer ? (
        <Workspace route={route} start={start.answer.data} />
      ) : (
        <main class="alone">
          {signedOut ? (
            <SignIn refusal={token.get() ? start.error.message : undefined} onToken={onToken} />
          ) : (
            <Loaded result={start}>{() => null}</Loaded>
          )}
        </main>
      )}
    </>
  );
}
