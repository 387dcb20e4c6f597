import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isIntrospectionType, printSchema } from 'graphql';
import { clinicEntities } from '../../src/clinic/entities';
import { buildAnnalsSchema } from '../../src/index';

const schema = buildAnnalsSchema({ entities: clinicEntities });

test('schema.graphql is what `npm run schema` writes', () => {
  expect(readFileSync(join(__dirname, '../../schema.graphql'), 'utf8')).toBe(`${printSchema(schema)}\n`);
});

test('every type, field and argument has a description', () => {
  const types = Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type));
  const parts = types.flatMap((type: any) => [
    [type.name, type],
    ...Object.values<any>(type.getFields?.() ?? {}).flatMap((field) => [
      [`${type.name}.${field.name}`, field],
      ...(field.args ?? []).map((argument: any) => [
        `${type.name}.${field.name}(${argument.name})`,
        argument,
      ]),
    ]),
  ]);
  expect(parts.filter(([, part]) => !part.description).map(([name]) => name)).toEqual([]);
});
