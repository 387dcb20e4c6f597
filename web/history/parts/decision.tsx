import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ApiError, request } from '../api/request';
import { useScope } from '../scope';
import { Failure } from './loaded';

interface Props {
  id: string;
  applies: boolean;
  onDecided: () => void;
}

/** The server says who may do which, so all three are offered and a refusal is shown. */
export function Decision({ id, applies, onDecided }: Props): VNode {
  const { space } = useScope().route;
  const [note, setNote] = useState('');
  const [sending, setSending] = useState(false);
  const [error, setError] = useState<ApiError>();
  const reason = note.trim() || null;

  async function decide(verb: 'approve' | 'reject' | 'withdraw') {
    setSending(true);
    try {
      const mutation = `mutation ($id: ID!, $reason: String) {
        ${verb}Proposal(id: $id, commit: { reason: $reason }) { proposal { status } }
      }`;
      await request(space, mutation, { id, reason });
      onDecided();
    } catch (failure) {
      setError(ApiError.from(failure));
      setSending(false);
    }
  }

  return (
    <div class="stack">
      <label class="stack">
        Reason, which a rejection needs
        <input value={note} onInput={({ currentTarget }) => setNote(currentTarget.value)} />
      </label>
      {error && <Failure error={error} />}
      <div class="actions end">
        <button class="quiet" disabled={sending} onClick={() => void decide('withdraw')}>
          Withdraw
        </button>
        <button disabled={sending || !reason} onClick={() => void decide('reject')}>
          Reject
        </button>
        <button class="primary" disabled={sending || !applies} onClick={() => void decide('approve')}>
          Approve
        </button>
      </div>
    </div>
  );
}
