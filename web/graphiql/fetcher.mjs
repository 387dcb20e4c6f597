import { createGraphiQLFetcher } from '@graphiql/toolkit';
import { getOperationAST, parse } from 'graphql';

/** Runs subscriptions over WebSocket, with the Headers pane as the connection's parameters. */
export function fetcherFor(url) {
  const send = createGraphiQLFetcher({
    url,
    subscriptionUrl: url.replace(/^http/, 'ws'),
    enableIncrementalDelivery: false,
  });
  // GraphiQL parses on a delay, so just after a change of tab it still names the last tab's operation.
  return (request, options) => {
    const documentAST = tryParse(request.query);
    const onlyOperation = documentAST && getOperationAST(documentAST);
    const operationName = onlyOperation ? onlyOperation.name?.value : request.operationName;
    return send({ ...request, operationName }, { ...options, documentAST });
  };
}

/** Text that does not parse is still sent, and the server says what is wrong with it. */
function tryParse(query) {
  try {
    return parse(query);
  } catch {
    return undefined;
  }
}
