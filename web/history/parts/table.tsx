import type { ComponentChildren, VNode } from 'preact';

interface Props {
  label: string;
  columns: string[];
  class?: string;
  children: ComponentChildren;
}

/** It can take the focus, so that a keyboard can scroll it sideways. */
export function Table({ label, columns, ...props }: Props): VNode {
  return (
    <div class="card scroll" role="group" aria-label={label} tabIndex={0}>
      <table class={props.class}>
        <thead>
          <tr>
            {columns.filter(Boolean).map((column, index) => (
              <th key={index} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{props.children}</tbody>
      </table>
    </div>
  );
}
