const KEY = 'annals:token';

/** Session storage keeps the token out of URLs, and forgets it with the tab. */
export const token = {
  get: (): string | null => sessionStorage.getItem(KEY),
  set: (value: string): void => sessionStorage.setItem(KEY, value),
  clear: (): void => sessionStorage.removeItem(KEY),
};
