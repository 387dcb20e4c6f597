import { Follows, Stored, VersionedEntity, VersionedRecord } from '../../../src/index';

const nullable = true;

/** A nullable column of every type. */
@VersionedEntity()
export class Sample extends VersionedRecord {
  @Stored('text', { nullable }) text!: any;
  @Stored('int', { nullable }) int!: any;
  @Stored('bigint', { nullable }) bigint!: any;
  @Stored('float', { nullable }) float!: any;
  @Stored('decimal', { nullable }) decimal!: any;
  @Stored('date', { nullable }) date!: any;
  @Stored('instant', { nullable }) instant!: any;
  @Stored('boolean', { nullable }) boolean!: any;
  @Stored('enum', { nullable, values: ['A', 'B', 'C'] }) enum!: any;
  @Stored('uuid', { nullable }) uuid!: any;
  @Stored('json', { nullable }) json!: any;
  @Stored('text[]', { nullable }) tags!: any;
  @Follows(() => Sample, { nullable, mayDangle: true }) parent!: any;
}

/** Three ascending values of each type, close enough that a lost digit would confuse them. */
export const VALUES: Record<string, any[]> = {
  text: ['', "a'%_\\", 'École'],
  int: [-2147483648, 9, 10],
  bigint: ['-1', '9007199254740992', '9007199254740993'],
  float: [-1e308, 0.3, 0.30000000000000004],
  decimal: ['9.5', '10.00000000000000000001', '10.00000000000000000002'],
  date: ['0001-01-01', '2024-02-29', '9999-12-31'],
  instant: ['0001-01-01T00:00:00.000000Z', '2025-01-01T00:00:00.000001Z', '2025-01-01T00:00:00.000002Z'],
  boolean: [false, true, true],
  enum: ['A', 'B', 'C'],
  uuid: ['0', '9', 'f'].map((digit) => `${digit}0000000-0000-0000-0000-000000000000`),
  json: ['text', { a: 1, b: [1, 2] }, [1, { a: 1 }]],
  tags: [[], ['x', 'NULL', '{"\\,'], ['x']],
};
