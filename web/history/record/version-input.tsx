import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

interface Props {
  label: string;
  value: number;
  max: number;
  onChoose: (value: string) => void;
}

export function VersionInput({ label, value, max, onChoose }: Props): VNode {
  const [draft, setDraft] = useState<string>();
  return (
    <label>
      {label}
      <input
        type="number"
        required
        min={1}
        max={max}
        value={draft ?? value}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onChange={({ currentTarget }) => {
          if (!currentTarget.reportValidity()) return;
          onChoose(currentTarget.value);
          setDraft(undefined);
        }}
      />
    </label>
  );
}
