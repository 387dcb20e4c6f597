import didYouMean from 'didyoumean2';

/** The sentence that follows "no such name": the near match, or else every choice. */
export function suggest(name: string, choices: Iterable<string>): string {
  const all = [...choices];
  if (all.length === 0) return 'There are none.';
  const near = didYouMean(name.slice(0, 100), all);
  return near ? `Did you mean "${near}"?` : `Use one of: ${all.join(', ')}.`;
}
