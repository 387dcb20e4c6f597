import { escapeLiteral } from 'pg';
import { Access } from '../../model/access';
import type { Entity } from '../../model/entity';
import type { Model } from '../../model/model';
import { allOf, anyOf } from './compare';
import { columnsOfField, currentTable, recordColumns, versionsTable, VIA } from './names';
import { hasContentSql } from './sources';
import type { At, Statement, Tables } from './statement';
import { whereSql } from './where';

/** Rules are judged on what is stored now, whatever the reader's viewpoint. */
const NEWEST: At = {
  commit: String(Number.MAX_SAFE_INTEGER),
  validAt: 'statement_timestamp()',
  recent: true,
};

/**
 * The tables as one caller may see them. Reads name no table but through this, so a restricted field is null
 * and a record outside an entity's rule is absent before any filter, order, count or diff can look at them.
 */
export class Guard implements Tables {
  constructor(
    readonly access: Access,
    private readonly model: Model,
  ) {}

  versions(statement: Statement, entity: Entity): string {
    const hidden = this.access.hiddenFields(entity);
    const changed = hidden.reduce(
      (list, { column }) => `array_remove(${list}, ${escapeLiteral(column)})`,
      '_changed',
    );
    const own = ['_ordinal', '_operation', '_salt', '_digest', `${changed} AS _changed`];
    return this.view(statement, entity, versionsTable(entity), own, false);
  }

  current(statement: Statement, entity: Entity): string {
    return this.view(statement, entity, currentTable(entity), [], !entity.validTime);
  }

  /** The log stays gapless, but a commit that wrote nothing visible keeps its author and reason to itself. */
  commits(statement: Statement): string {
    const { entities } = this.model;
    if (!entities.some((entity) => this.access.ruleFor(entity))) return 'annals.commits';
    const [c, v] = [statement.alias(), statement.alias()];
    const visible = entities.map(
      (entity) => `EXISTS (SELECT FROM ${this.versions(statement, entity)} ${v}
        WHERE ${v}.space = ${statement.space} AND ${v}.${VIA.log} AND ${v}.commit_number = ${c}.number)`,
    );
    return `(SELECT ${c}.space, ${c}.number, ${c}.at, ${c}.hash, told.* FROM annals.commits ${c}
      LEFT JOIN LATERAL (SELECT ${c}.author, ${c}.approver, ${c}.reason, ${c}.metadata WHERE ${anyOf(visible)}) told ON TRUE)`;
  }

  private view(
    statement: Statement,
    entity: Entity,
    table: string,
    own: string[],
    holdsNewest: boolean,
  ): string {
    const rule = this.access.ruleFor(entity);
    if (!rule && this.access.hiddenFields(entity).length === 0) return table;

    const content = entity.fields.flatMap((field) =>
      columnsOfField(field).map(({ name, type }) =>
        this.access.sees(field) ? name : `NULL::${type} AS ${name}`,
      ),
    );
    const period = entity.validTime ? ['valid_from', 'valid_to'] : [];
    const columns = ['space', 'key', 'version', 'commit_number', ...period, ...own, ...content];
    const alias = statement.alias();
    const condition = rule ? [this.admits(statement, entity, alias, rule, holdsNewest)] : [];
    return `(SELECT ${columns.join(', ')} FROM ${table} ${alias} WHERE ${allOf(condition)})`;
  }

  /**
   * A record is visible as a whole, with all its history, if its newest content matches the rule. With valid
   * time, that is the last span to have begun.
   */
  private admits(
    outer: Statement,
    entity: Entity,
    alias: string,
    rule: object,
    holdsNewest: boolean,
  ): string {
    const statement = outer.through(new Guard(Access.ALL, this.model));
    if (holdsNewest) return whereSql({ statement, entity, alias, at: NEWEST }, rule);

    const v = statement.alias();
    const own = `${v}.space = ${statement.space} AND ${v}.key = ${alias}.key`;
    const select = `SELECT ${recordColumns(entity)} FROM`;
    // Judging by the highest version would hand a record back to a former owner whose span is corrected.
    const latestSpan = `(${select} ${currentTable(entity)} ${v}
      WHERE ${own} AND ${v}.valid_from <= ${NEWEST.validAt} ORDER BY ${v}.valid_from DESC LIMIT 1) UNION ALL`;
    // If that is archived, an older version must not stand in for it.
    const lastContent = `(SELECT * FROM ${versionsTable(entity)} ${v}
      WHERE ${own} AND ${v}._digest IS NOT NULL ORDER BY ${v}.version DESC LIMIT 1)`;
    return `EXISTS (SELECT FROM (${entity.validTime ? latestSpan : ''}
        (${select} ${lastContent} ${v} WHERE ${hasContentSql(v)})
        ${entity.validTime ? 'LIMIT 1' : ''}
      ) ${v} WHERE ${whereSql({ statement, entity, alias: v, at: NEWEST }, rule)})`;
  }
}
