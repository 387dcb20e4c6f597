import { Field } from 'type-graphql';
import { Column } from 'typeorm';
import { buildAnnalsSchema, Follows, Pinned, Reverse, Stored, VersionedRecord } from '../../src/index';
import { defineEntity } from './define-entity';

const text = Stored('text');
const Other = defineEntity('Other', { name: text });
const Absent = defineEntity('Absent', { name: text });
const start =
  (...entities) =>
  () =>
    buildAnnalsSchema({ entities });

test.each<[string, object, RegExp, object?]>([
  ['an unsupported type', { a: Stored('varchar' as any) }, /^Thing\.a: .*not supported.*"text"/],
  ['a reserved name', { version: text }, /^Thing\.version: .*reserved. Rename/],
  ['a reserved column', { xmin: text }, /^Thing\.xmin: .*reserved.*set column/],
  [
    'a clash with a derived name',
    { a: Follows(() => Other), aRef: text },
    /^Thing\.aRef: .*clashes with Thing\.a\. Rename/,
  ],
  ['a clash of columns', { aB: text, a_b: text }, /^Thing\.a_b: .*clashes with Thing\.aB.*set column/],
  ['an unusable name', { $a: text }, /^Thing\.\$a: rename/],
  ['an over-long column', { a: Stored('text', { column: 'c'.repeat(55) }) }, /^Thing\.a: .*at most 54/],
  [
    'a target outside the model',
    { a: Follows(() => Absent) },
    /^Thing\.a: .*Absent is not in the model.*add it/,
  ],
  ['a target that is no thunk', { a: Follows(Other) }, /^Thing\.a: .*\(\) => Target/],
  [
    'a reverse of nothing',
    { a: text, b: Reverse<any>(() => Other, 'name') },
    /^Thing\.b: Other\.name is not a relation to Thing/,
  ],
  ['an enum without values', { a: Stored('enum') }, /^Thing\.a: .*Add \{ values/],
  ['a bad enum value', { a: Stored('enum', { values: ['a-b'] }) }, /^Thing\.a: "a-b".*Use letters/],
  [
    'a precision without a scale',
    { a: Stored('decimal', { precision: 3 }) },
    /^Thing\.a: give a whole scale/,
  ],
  [
    'a default of another type',
    { a: Stored('int', { default: 'x' }) },
    /^Thing\.a: its default.*whole number/,
  ],
  ['unique JSON', { a: Stored('json', { unique: true }) }, /^Thing\.a: .*Move the value/],
  ['an index on no field', { name: text }, /^Thing\.nme: .*Did you mean "name"/, { indexes: [['nme']] }],
  ['a repeat in a unique set', { a: text }, /^Thing\.a: .*twice. Remove/, { unique: [['a', 'a']] }],
  [
    'an effective date that is no date',
    { a: text, b: Pinned(() => Other, { effectiveAt: 'a' }) },
    /^Thing\.b: effectiveAt must name a date/,
  ],
  ["TypeORM's own column", { a: text, b: Column('text') }, /^Thing\.b: .*Use @Stored/],
  [
    'a computed field with a taken name',
    { a: text, commit: Field(() => String) },
    /^Thing\.commit: .*rename the computed field/,
  ],
  ['no fields', {}, /^Thing: .*Add one/],
  ['a taken table', { a: text }, /^Thing: .*clashes with Other. Set another table/, { table: 'other' }],
  ['a taken plural', { a: text }, /^Thing: .*reserved.*set plural/, { plural: 'commits' }],
])('%s fails at start, with the class, the field and the remedy', (...[, members, message, options]) => {
  expect(start(Other, defineEntity('Thing', members, options))).toThrow(message);
});

test('a class that cannot be an entity fails at start', () => {
  expect(start(class Bare extends VersionedRecord {})).toThrow('Bare: add @VersionedEntity()');
  expect(start(defineEntity('Commit', { a: text }))).toThrow(/^Commit: .*reserved. Rename the class/);
  expect(start(undefined)).toThrow('Check the imports');
  expect(start()).toThrow('at least one entity');
});
