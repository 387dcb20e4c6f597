import { parse, print } from 'graphql';
import type { ComponentChildren, VNode } from 'preact';
import { useCallback, useState } from 'preact/hooks';
import { DisclosureContext, type Operation } from '../api/use-query';

/** Shows, below a view, the queries that it is running. */
export function QueryPanel({ children }: { children: ComponentChildren }): VNode {
  const [operations, setOperations] = useState<Operation[]>([]);
  const [open, setOpen] = useState(false);
  const disclose = useCallback((operation: Operation) => {
    setOperations((all) => [...all, operation]);
    return () => setOperations((all) => all.filter((each) => each !== operation));
  }, []);
  return (
    <DisclosureContext.Provider value={disclose}>
      {children}
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>Show the GraphQL behind this view</summary>
        {open &&
          operations.map(({ query, variables }) => (
            <div key={query} class="card operation">
              <pre>{print(parse(query))}</pre>
              <pre>{JSON.stringify(variables, null, 2)}</pre>
            </div>
          ))}
      </details>
    </DisclosureContext.Provider>
  );
}
