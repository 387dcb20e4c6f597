import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { Client, fetchExchange } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';

/** What the tests do with a client, in the same words for each library. */
export interface CachingClient {
  fetch(query: string): Promise<any>;
  /** Never asks the server. Null if the cache lacks any part. */
  cached(query: string): any;
  mutate(mutation: string): Promise<any>;
  watch(query: string, show: (data: any) => void): { unsubscribe(): void };
}

export function apollo(uri: string, space: string): CachingClient {
  const link = new HttpLink({ uri, headers: { 'x-annals-space': space } });
  const client = new ApolloClient({ link, cache: new InMemoryCache() });
  return {
    fetch: async (query) => (await client.query({ query: gql(query), fetchPolicy: 'network-only' })).data,
    cached: (query) => client.readQuery({ query: gql(query) }),
    mutate: async (mutation) => (await client.mutate({ mutation: gql(mutation) })).data,
    watch: (query, show) => client.watchQuery({ query: gql(query) }).subscribe(({ data }) => show(data)),
  };
}

export function urql(url: string, space: string, config = {}): CachingClient {
  const client = new Client({
    url,
    fetchOptions: { headers: { 'x-annals-space': space } },
    exchanges: [cacheExchange(config), fetchExchange],
  });
  const dataOf = ({ data, error }: any) => {
    if (error) throw error;
    return data;
  };
  return {
    fetch: (query) => client.query(query, {}, { requestPolicy: 'network-only' }).then(dataOf),
    cached: (query) => client.readQuery(query, {}, { requestPolicy: 'cache-only' })?.data ?? null,
    mutate: (mutation) => client.mutation(mutation, {}).then(dataOf),
    watch: (query, show) => client.query(query, {}).subscribe(({ data }) => show(data)),
  };
}
