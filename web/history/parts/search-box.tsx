import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { FIRST_PAGE, here, navigate } from '../route';
import { useScope } from '../scope';

const PAUSE_MS = 250;

export function SearchBox({ label }: { label: string }): VNode {
  const { search = '' } = useScope().route;
  const [draft, setDraft] = useState<string>();
  useEffect(() => {
    if (draft === undefined) return;
    const timer = setTimeout(() => {
      // Refining a search replaces it, so that Back does not retype it letter by letter.
      navigate(here({ ...FIRST_PAGE, search: draft }), search ? 'replaceState' : 'pushState');
      setDraft(undefined);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft]);
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={draft ?? search}
      onInput={({ currentTarget }) => setDraft(currentTarget.value)}
    />
  );
}
