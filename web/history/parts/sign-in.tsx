import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

export function SignIn({ refusal, onToken }: { refusal?: string; onToken: (value: string) => void }): VNode {
  const [text, setText] = useState('');
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        onToken(text.trim().replace(/^bearer\s+/i, ''));
      }}
    >
      <h1>Sign in</h1>
      <p class="muted">Paste your access token. It stays in this tab, and you see only what it allows.</p>
      {refusal && (
        <p class="failure" role="alert">
          {refusal}
        </p>
      )}
      <label class="stack">
        Token
        <input
          type="password"
          required
          pattern="[ -~]+"
          autocomplete="off"
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      </label>
      <button class="primary">Sign in</button>
    </form>
  );
}
