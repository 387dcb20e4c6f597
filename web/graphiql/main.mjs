import { GraphiQL } from 'graphiql';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { fetcherFor } from './fetcher.mjs';
import { storage } from './storage.mjs';
import 'graphiql/style.css';
import './page.css';

const WELCOME = `# Press Ctrl-Enter to run this. The book on the left opens the schema's documentation.
query NewestCommit {
  commit { number at author reason }
}`;
const TOKEN_HINT = '# Put your token in Headers, below. Then re-fetch the schema, at the bottom left.\n';

const url = new URL('graphql', location.href).href;
const { examples, needsToken } = await (await fetch('graphiql/settings.json')).json();
const headers = needsToken ? JSON.stringify({ authorization: 'Bearer <token>' }, null, 2) : undefined;
const queries = examples.length > 0 ? examples : [WELCOME];

createRoot(document.getElementById('root')).render(
  createElement(GraphiQL, {
    fetcher: fetcherFor(url),
    storage,
    defaultTabs: queries.map((query) => ({ query: needsToken ? TOKEN_HINT + query : query, headers })),
    defaultQuery: '',
    defaultHeaders: headers,
    defaultEditorToolsVisibility: needsToken ? 'headers' : false,
  }),
);
