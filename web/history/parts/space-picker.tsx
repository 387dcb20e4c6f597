import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../api/request';
import { navigate } from '../route';

const SPACES = '{ spaces { nodes { name } } }';

/** Only an admin may list spaces, so the list is a suggestion and anyone can type a name. */
export function SpacePicker({ space = 'default' }: { space?: string }): VNode {
  const [known, setKnown] = useState<{ name: string }[]>();
  const suggest = () => {
    if (known) return;
    request<{ spaces: { nodes: { name: string }[] } }>(space, SPACES).then(
      ({ data }) => setKnown(data.spaces.nodes),
      () => setKnown([]),
    );
  };
  return (
    <label>
      Space
      <input
        list="spaces"
        defaultValue={space}
        autocapitalize="off"
        onFocus={suggest}
        onChange={({ currentTarget }) => navigate({ space: currentTarget.value.trim() })}
      />
      <datalist id="spaces">
        {known?.map(({ name }) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </label>
  );
}
