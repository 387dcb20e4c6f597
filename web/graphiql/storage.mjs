const HISTORY_KEYS = ['graphiql:queries', 'graphiql:favorites'];

const withoutHeaders = (json) =>
  JSON.stringify(JSON.parse(json), (name, value) => (name === 'headers' ? undefined : value));

/** Local storage, but for the headers in GraphiQL's history, which would leave tokens on disk. */
export const storage = {
  getItem: (key) => localStorage.getItem(key),
  setItem: (key, value) =>
    localStorage.setItem(key, HISTORY_KEYS.includes(key) ? withoutHeaders(value) : value),
  removeItem: (key) => localStorage.removeItem(key),
  clear: () => localStorage.clear(),
  get length() {
    return localStorage.length;
  },
};
