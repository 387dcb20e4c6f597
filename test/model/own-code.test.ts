import { MinLength } from 'class-validator';
import { Arg, Ctx, Field, FieldResolver, Int, Mutation, Resolver, Root } from 'type-graphql';
import { Follows, Stored, VersionedEntity, VersionedRecord } from '../../src/index';
import { useApi } from '../support/api';

@VersionedEntity()
class Team extends VersionedRecord {
  @Follows(() => Person) lead;
}

@VersionedEntity()
class Person extends VersionedRecord {
  @Stored('text') @MinLength(2) name;
  @Follows(() => Person, { nullable: true, mayDangle: true }) boss;
  @Follows(() => Team, { nullable: true }) team;

  @Field(() => Int)
  get seenAt() {
    return this.viewpoint.commit;
  }

  @Field(() => String, { nullable: true })
  async bossName(@Arg('title', () => String) title) {
    return title + (await this.boss.load()).name;
  }
}

@Resolver(() => Person)
class PersonResolver {
  @FieldResolver(() => String)
  loud(@Root() person) {
    return person.name.toUpperCase();
  }

  @Mutation(() => Person)
  async hire(@Arg('name', () => String) name, @Ctx() { annals }) {
    return (await annals.create(Person, { name })).record;
  }
}

const api = useApi({ entities: [Team, Person], serve: { resolvers: [PersonResolver] } });
let s;
beforeEach(async () => {
  s = api.space();
  await s.data(`mutation { commitChanges(changes: [
    { createPerson: { key: "a", input: { name: "Al", boss: { id: "Person:b" }, team: { id: "Team:t" } } } },
    { createPerson: { key: "b", input: { name: "Bo", boss: { id: "Person:b" } } } },
    { createTeam: { key: "t", input: { lead: { id: "Person:a" } } } }]) { commit { number } } }`);
  await s.session.update(Person, 'b', { name: 'Bea' });
});

test('self-references and cycles are written in one commit, and read', async () => {
  expect(await s.data('{ team(key: "t") { lead { team { key } boss { boss { name } } } } }')).toEqual({
    team: { lead: { team: { key: 't' }, boss: { boss: { name: 'Bea' } } } },
  });
});

test('a relation that may dangle lets its target go, and then reads null', async () => {
  await s.session.delete(Person, 'b');
  await s.session.update(Person, 'a', { name: 'Alf' });
  expect(await s.data('{ person(key: "a") { boss { key } bossRef { key } } }')).toEqual({
    person: { boss: null, bossRef: { key: 'b' } },
  });
});

test('computed getters and methods see the viewpoint', async () => {
  const fields = '{ seenAt bossName(title: "Dr ") }';
  expect(
    await s.data(`{ now: person(key: "a") ${fields} past: person(key: "a", asOf: 1) ${fields} }`),
  ).toEqual({ now: { seenAt: 2, bossName: 'Dr Bea' }, past: { seenAt: 1, bossName: 'Dr Bo' } });
});

test("users' resolvers add fields and mutations", async () => {
  expect(await s.data('mutation { hire(name: "Cy") { loud commit { number } } }')).toEqual({
    hire: { loud: 'CY', commit: { number: 3 } },
  });
});

test('class-validator rules hold for GraphQL and for the library', async () => {
  const refusal = { code: 'BAD_USER_INPUT', message: expect.stringContaining('name must be longer') };
  expect(
    await s.error('mutation { updatePerson(id: "Person:a", patch: { name: "A" }) { commit { number } } }'),
  ).toMatchObject({ ...refusal, fields: ['name'] });
  await expect(s.session.create(Person, { name: 'A' })).rejects.toMatchObject(refusal);
});

test('the class is a TypeORM entity keyed by space, key and version, over the versions table', async () => {
  const repository = api.annals.dataSource.getRepository(Person);
  expect(repository.metadata.primaryColumns.map(({ propertyName }) => propertyName)).toEqual([
    'space',
    'key',
    'version',
  ]);
  const rows = await repository.find({ where: { space: s.name, key: 'b' }, order: { version: 'ASC' } });
  expect(rows).toMatchObject([
    { name: 'Bo', commitNumber: 1, bossKey: 'b' },
    { name: 'Bea', commitNumber: 2 },
  ]);
  expect(rows[0]).toBeInstanceOf(Person);
});
