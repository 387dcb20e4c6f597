// Runs GraphQL Code Generator in the current folder. It needs ES modules, which Jest cannot load.
import { readFileSync, writeFileSync } from 'node:fs';
import { codegen } from '@graphql-codegen/core';
import * as operations from '@graphql-codegen/typescript-operations';
import { parse } from 'graphql';

const read = (name) => readFileSync(name, 'utf8');

const types = await codegen({
  filename: 'types.ts',
  schema: parse(read('schema.graphql')),
  documents: [{ document: parse(read('operations.graphql')) }],
  config: JSON.parse(read('codegen.json')),
  plugins: [{ operations: {} }],
  pluginMap: { operations },
});
writeFileSync('types.ts', types);
