import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { GraphQLScalarType } from 'graphql';
import {
  Arg,
  buildSchema,
  Ctx,
  Field,
  FieldResolver,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { Column, DataSource, Entity, PrimaryGeneratedColumn } from 'typeorm';
import {
  Annals,
  annalsResolvers,
  annalsScalars,
  migrate,
  Stored,
  VersionedEntity,
  VersionedRecord,
} from '../../src/index';
import { clientOf } from '../support/api';
import { createDatabase } from '../support/database';

@VersionedEntity()
class Product extends VersionedRecord {
  @Stored('text') title;
  @Stored('json', { nullable: true }) details;
}

const Shout = new GraphQLScalarType({ name: 'Shout', serialize: (text: any) => text.toUpperCase() });

@Entity()
@ObjectType()
class Review {
  @PrimaryGeneratedColumn() id;
  @Column('text') productKey;
  @Column('text') @Field(() => Shout) text;
  @Column('timestamptz', { default: '2025-01-01Z' }) @Field(() => Date) postedAt;
  @Column('jsonb', { default: { stars: 5 } }) @Field(() => annalsScalars.JSON) extra;
}

@Resolver(() => Review)
class ReviewResolver {
  @Query(() => [Review])
  reviews() {
    return host.manager.find(Review);
  }

  @Mutation(() => Review)
  review(@Arg('productKey', () => String) productKey, @Arg('text', () => String) text) {
    return host.manager.save(Review, { productKey, text });
  }

  @FieldResolver(() => Product)
  product(@Root() { productKey }, @Ctx() { annals }) {
    return annals.get(Product, productKey);
  }
}

const entities = [Product];
let database, host: DataSource, annals: Annals;
const dataSourceOn = (url, more = {}) =>
  new DataSource({ type: 'postgres', url, entities: [Product, Review], ...more });

beforeAll(async () => {
  database = await createDatabase();
  await migrate({
    entities,
    databaseUrl: database.ownerUrl,
    serverRole: new URL(database.serverUrl).username,
  });
  host = await dataSourceOn(database.ownerUrl, { synchronize: true }).initialize();
  annals = await Annals.open({ entities, dataSource: host });
});
afterAll(async () => {
  await annals.close();
  await host.destroy();
  await database.drop();
});

test("it mounts in a host's schema and Apollo Server, beside its root fields and scalars", async () => {
  const schema = await buildSchema({ resolvers: [ReviewResolver, ...annalsResolvers(entities)] });
  const apollo = new ApolloServer({ schema, stopOnTerminationSignals: false });
  const { url } = await startStandaloneServer(apollo, {
    listen: { host: '127.0.0.1', port: 0 },
    context: async ({ req }) =>
      annals.context({ caller: { subject: 'ann', roles: [String(req.headers['x-role'])] } }),
  });
  try {
    const put = (title) => `putProduct(key: "k", input: { title: "${title}" }) { commit { number } }`;
    await clientOf(url, { 'x-role': 'writer' }).data(
      `mutation { a: ${put('Kettle')} b: ${put('Urn')} review(productKey: "k", text: "good") { text } }`,
    );
    const reader = clientOf(url, { 'x-role': 'reader' });
    expect(
      await reader.data(
        '{ reviews { text postedAt extra product { title } } product(key: "k", asOf: 1) { title } }',
      ),
    ).toEqual({
      reviews: [
        {
          text: 'GOOD',
          postedAt: '2025-01-01T00:00:00.000Z',
          extra: { stars: 5 },
          product: { title: 'Urn' },
        },
      ],
      product: { title: 'Kettle' },
    });
    expect((await reader.error(`mutation { ${put('Pot')} }`)).code).toBe('FORBIDDEN');
  } finally {
    await apollo.stop();
  }
});

test("the host's synchronize and generated migrations leave the versioned tables alone", async () => {
  const session = annals.session({ space: 'synchronize' });
  await session.create(Product, { title: 'Kettle' }, { key: 'k' });
  const { upQueries } = await host.driver.createSchemaBuilder().log();
  expect(upQueries.filter(({ query }) => /annals|product_/.test(query))).toEqual([]);
  await host.synchronize();
  expect(await session.get(Product, 'k')).toMatchObject({ title: 'Kettle' });
  expect(await session.verify()).toMatchObject({ ok: true });
});

test("neither closing nor a failed open closes the host's DataSource", async () => {
  await (await Annals.open({ entities, dataSource: host })).close();
  @VersionedEntity()
  class Unmigrated extends VersionedRecord {
    @Stored('text') title;
  }
  await expect(Annals.open({ entities: [Product, Unmigrated], dataSource: host })).rejects.toThrow(/migrat/);
  expect(await host.query('SELECT 1 AS one')).toEqual([{ one: 1 }]);
});

test.each([
  [() => ({}), 'either a databaseUrl or a dataSource'],
  [() => ({ dataSource: host, databaseUrl: database.ownerUrl }), 'either a databaseUrl or a dataSource'],
  [() => ({ dataSource: dataSourceOn(database.ownerUrl) }), 'Await its initialize()'],
  [() => ({ dataSource: { options: { type: 'mysql' } } }), 'Pass one of type "postgres"'],
])('a wrong set-up is refused with the remedy (%#)', async (options: any, remedy) => {
  await expect(Annals.open({ entities, ...options() })).rejects.toThrow(remedy);
});

test.each(['ownerUrl', 'serverUrl'])(
  'a DataSource that Annals never saw cannot write, on %s',
  async (role) => {
    const session = annals.session({ space: role });
    await session.create(Product, { title: 'Kettle' }, { key: 'k' });
    const other = await dataSourceOn(database[role]).initialize();
    try {
      const products = other.getRepository(Product);
      const where = { space: role, key: 'k' };
      const found = () => products.findOneByOrFail(where);
      const fresh = { ...where, version: 2, commitNumber: 2, title: 'Urn' };
      const attempts: [string, () => Promise<unknown>][] = [
        ['create', () => products.save(Object.assign(new Product(), { title: 'Urn' }))],
        ['create', () => products.save({ ...fresh }, { listeners: false })],
        ['create', () => products.insert(fresh)],
        ['create', () => products.upsert(fresh, ['space', 'key', 'version'])],
        ['update', async () => products.save(Object.assign(await found(), { title: 'Urn' }))],
        ['update', () => products.update(where, { title: 'Urn' })],
        ['delete', async () => products.remove(await found())],
        ['delete', () => products.delete(where)],
        ['delete', () => other.createQueryBuilder().delete().from('Product').execute()],
      ];
      for (const [remedy, attempt] of attempts) {
        await expect(attempt()).rejects.toThrow(`annals.session().${remedy}(Product, …)`);
      }
      expect(await products.findBy(where)).toMatchObject([{ title: 'Kettle', version: 1 }]);
    } finally {
      await other.destroy();
    }
  },
);
