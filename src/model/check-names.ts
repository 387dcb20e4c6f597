import { canPin, type Entity, type Field } from './entity';
import { SetupError } from './errors';
import { upperFirst } from './naming';

// A name that Annals claims later would break a model that has it, so these lists run ahead of the schema.
const RESERVED_TYPES = `Query Mutation Subscription String Int Float Boolean ID Instant AsOf CommitNumber
  Decimal BigInt Date UUID JSON Record Node Reference RevisionChoice Commit Revision Operation FieldChange
  FieldBlame Tag History Period Outcome Change Direction PageInfo Space Verification VerificationHead VerificationProblem ChangeProposal
  ChangeProposalStatus ChangeProposalEvent ChangeProposalItem ChangeProposalProblem TimeAxis TimeStep RecordRead`;
const RESERVED_QUERIES = `record history commit commits diff blame node tag tags space spaces verify
  changeProposal changeProposals recordReads`;
const RESERVED_MEMBERS = 'id key version commit commitNumber space viewpoint and or not';
const RESERVED_COLUMNS =
  'space key version commit_number valid_from valid_to tableoid xmin xmax cmin cmax ctid';
const TYPE_SUFFIXES = `Input Patch Where Order Connection Edge Payload ListFilter Filter Span SpanConnection
  SpanEdge`;
const REPORT_SUFFIXES = 'AggregateGroup SeriesStep AggregateSum AggregateAvg AggregateMin AggregateMax';

/** PostgreSQL cuts names at 63 bytes, and the longest suffix is `_versions`. */
const SQL_NAME = /^[a-z][a-z\d_]{0,53}$/;
const GRAPHQL_NAME = /^[A-Za-z]\w*$/;

/** One set of names that must differ, and who holds each. */
class Namespace {
  private readonly holders = new Map<string, string | null>();

  constructor(
    private readonly what: string,
    private readonly remedy: string,
    reserved: Iterable<string>,
  ) {
    for (const name of reserved) this.holders.set(name, null);
  }

  claim(name: string, claimant: string): void {
    const holder = this.holders.get(name);
    if (holder !== undefined) {
      const problem = holder === null ? 'is reserved' : `clashes with ${holder}`;
      throw new SetupError(`${claimant}: the ${this.what} "${name}" ${problem}. ${this.remedy}`);
    }
    this.holders.set(name, claimant);
  }
}

/** Refuses a model whose own or derived names are unusable, reserved or taken twice. */
export function checkNames(entities: readonly Entity[]): void {
  const types = new Namespace('GraphQL type', 'Rename the class, or set enumName.', words(RESERVED_TYPES));
  const queries = new Namespace('query', 'Rename the class, or set plural.', words(RESERVED_QUERIES));
  const mutations = new Namespace('mutation', 'Rename the class or the relation.', []);
  const tables = new Namespace('table', 'Set another table.', []);
  const claimType = (name: string, claimant: string): void => {
    for (const suffix of ['', ...words(TYPE_SUFFIXES)]) types.claim(name + suffix, claimant);
  };
  for (const name of words(RESERVED_TYPES)) {
    for (const suffix of words(TYPE_SUFFIXES)) types.claim(name + suffix, `the built-in type ${name}`);
  }

  const enums = new Map<string, string>();
  for (const entity of entities) {
    const { name } = entity;
    checkSpelling(name, [name, entity.plural], entity.table, 'table');
    claimType(name, name);
    for (const verb of ['Create', 'Put', 'Update', 'Delete']) types.claim(`${verb}${name}Change`, name);
    for (const query of [entity.singular, entity.plural]) queries.claim(query, name);
    for (const suffix of words(REPORT_SUFFIXES)) types.claim(name + suffix, name);
    for (const report of ['Aggregate', 'Series']) queries.claim(entity.singular + report, name);
    if (entity.validTime) queries.claim(`${entity.singular}Timeline`, name);
    tables.claim(entity.table, name);
    checkMembers(entity);

    for (const field of entity.fields) {
      const claimant = `${name}.${field.name}`;
      if (field.kind === 'relation') {
        if (canPin(field)) mutations.claim(`repin${name}${upperFirst(field.name)}`, claimant);
      } else if (field.enumName && enums.get(field.enumName) !== String(field.values)) {
        // Fields share an enum by giving the same name and the same values.
        for (const suffix of ['', 'Filter']) types.claim(field.enumName + suffix, claimant);
        enums.set(field.enumName, String(field.values));
      }
    }
  }
}

function checkMembers(entity: Entity): void {
  const inherited = Object.getOwnPropertyNames(Object.prototype);
  const members = new Namespace('name', 'Rename the field.', [...words(RESERVED_MEMBERS), ...inherited]);
  const columns = new Namespace('column', 'Rename the field, or set column.', words(RESERVED_COLUMNS));
  for (const member of [...entity.fields, ...entity.collections]) {
    const claimant = `${entity.name}.${member.name}`;
    const suffixes = member.kind === 'relation' ? ['', 'Ref', 'Key', 'Version'] : [''];
    for (const suffix of suffixes) members.claim(member.name + suffix, claimant);
    checkSpelling(
      claimant,
      [member.name],
      member.kind === 'collection' ? undefined : member.column,
      'column',
    );
    if (member.kind === 'collection') continue;
    for (const column of columnNames(member)) columns.claim(column, claimant);
  }
}

function columnNames({ kind, column }: Field): string[] {
  return kind === 'value' ? [column] : [column, `${column}_key`, `${column}_version`];
}

function checkSpelling(claimant: string, names: string[], sqlName: string | undefined, option: string): void {
  const bad = names.find((name) => !GRAPHQL_NAME.test(name));
  if (bad !== undefined) {
    throw new SetupError(`${claimant}: rename "${bad}" to letters, digits and "_", starting with a letter.`);
  }
  if (sqlName !== undefined && !SQL_NAME.test(sqlName)) {
    const remedy = `Set ${option} to at most 54 lower-case letters, digits and "_".`;
    throw new SetupError(`${claimant}: "${sqlName}" cannot name a ${option}. ${remedy}`);
  }
}

function words(text: string): string[] {
  return text.split(/\s+/);
}
