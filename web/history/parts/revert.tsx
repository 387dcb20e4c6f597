import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ApiError, request } from '../api/request';
import { OUTCOME, type Outcome } from '../api/shapes';
import { useRequest } from '../api/use-request';
import { count } from '../format';
import { navigate } from '../route';
import { useScope } from '../scope';
import { OutcomeCard } from './changes';
import { Empty, Failure, Loaded } from './loaded';

const PAYLOAD = `fragment Payload on CommitPayload { commit { number } outcomes { ${OUTCOME} } }`;
const OUTCOMES_SHOWN = 25;

interface Data {
  payload: { commit: { number: number } | null; outcomes: Outcome[] };
}

interface Props {
  title: string;
  /** Takes `$commit`, and selects `payload` with the fragment `Payload`. */
  mutation: string;
  variables: object;
}

export function Revert({ label, quiet, ...props }: Props & { label: string; quiet?: boolean }): VNode {
  // Held as they were at opening, so that what is confirmed is what the dry run showed.
  const [opened, setOpened] = useState<Props>();
  return (
    <>
      <button class={quiet ? 'quiet' : ''} onClick={() => setOpened(props)}>
        {label}
      </button>
      {opened && <RevertDialog {...opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}

function RevertDialog({ title, mutation, variables, onClose }: Props & { onClose: () => void }) {
  const { space } = useScope().route;
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const operation = `${mutation} ${PAYLOAD}`;
  const dryRun = useRequest<Data>(space, operation, { ...variables, commit: { dryRun: true } });
  // Unlike randomUUID, this also works over plain HTTP.
  const [idempotencyKey] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join('-'));
  const [reason, setReason] = useState('');
  const [sending, setSending] = useState(false);
  const [error, setError] = useState<ApiError>();

  async function confirm() {
    setSending(true);
    try {
      const { data } = await request<Data>(space, operation, {
        ...variables,
        commit: { reason: reason.trim(), idempotencyKey },
      });
      onClose();
      if (data.payload.commit)
        navigate({ space, view: 'commit', commit: String(data.payload.commit.number) });
    } catch (failure) {
      setError(ApiError.from(failure));
      setSending(false);
    }
  }

  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          void confirm();
        }}
      >
        <h2>{title}</h2>
        <p class="muted">This is a dry run. Reverting adds a commit, and removes nothing from history.</p>
        <Loaded result={dryRun}>
          {({ payload: { outcomes } }) => (
            <>
              {outcomes.length === 0 && <Empty>Nothing would change.</Empty>}
              {outcomes.slice(0, OUTCOMES_SHOWN).map((outcome, index) => (
                <OutcomeCard key={index} outcome={outcome} />
              ))}
              {outcomes.length > OUTCOMES_SHOWN && (
                <p class="notice">And {count(outcomes.length - OUTCOMES_SHOWN, 'more version')}.</p>
              )}
            </>
          )}
        </Loaded>
        <label class="stack">
          Reason
          <input required value={reason} onInput={({ currentTarget }) => setReason(currentTarget.value)} />
        </label>
        {error && <Failure error={error} />}
        <div class="actions end">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button
            class="primary"
            disabled={sending || !reason.trim() || !dryRun.answer?.data.payload.outcomes.length}
          >
            Revert
          </button>
        </div>
      </form>
    </dialog>
  );
}
