// Peer B, or with --history peer C.
import 'reflect-metadata';
import { ApolloServer } from '@apollo/server';
import { ApolloServerPluginCacheControlDisabled } from '@apollo/server/plugin/disabled';
import { startStandaloneServer } from '@apollo/server/standalone';
import { buildSchema } from 'type-graphql';
import { DataSource } from 'typeorm';
import { announce } from '../announce';
import { Context } from './context';
import { Appointment, Doctor, Rate } from './entities';
import { AppointmentResolver } from './resolver';
import { historyTables, plainTables } from './tables';

announce(async (url) => {
  const dataSource = new DataSource({ type: 'postgres', url, entities: [Appointment, Doctor, Rate] });
  await dataSource.initialize();
  const tables = (process.argv.includes('--history') ? historyTables : plainTables)(dataSource);
  const server = new ApolloServer<Context>({
    schema: await buildSchema({ resolvers: [AppointmentResolver] }),
    plugins: [ApolloServerPluginCacheControlDisabled()],
  });
  const listening = await startStandaloneServer(server, {
    listen: { host: '127.0.0.1', port: 0 },
    context: () => Promise.resolve(new Context(dataSource, tables)),
  });
  return listening.url;
});
