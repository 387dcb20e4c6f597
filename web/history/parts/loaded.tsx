import type { ComponentChildren, VNode } from 'preact';
import type { ApiError } from '../api/request';
import type { Result } from '../api/use-request';

interface Props<Data> {
  result: Result<Data>;
  children: (data: Data, restricted: ReadonlySet<string>) => ComponentChildren;
}

export function Loaded<Data>({ result: { answer, error, loading, retry }, children }: Props<Data>): VNode {
  if (error) return <Failure error={error} retry={retry} />;
  if (!answer)
    return (
      <p class="empty" role="status" aria-busy="true">
        Loading…
      </p>
    );
  return <div aria-busy={loading}>{children(answer.data, answer.restricted)}</div>;
}

export function Failure({ error, retry }: { error: ApiError; retry?: () => void }): VNode {
  return (
    <div class="failure" role="alert">
      <p>
        <code>{error.code}</code> {error.message}
      </p>
      {error.code === 'UNAUTHENTICATED' ? (
        <button type="button" onClick={() => location.reload()}>
          Sign in again
        </button>
      ) : (
        retry && (
          <button type="button" onClick={retry}>
            Try again
          </button>
        )
      )}
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }): VNode {
  return <p class="empty">{children}</p>;
}
