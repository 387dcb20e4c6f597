import { referenceIn } from '../../model/content';
import type { Entity } from '../../model/entity';
import { AnnalsError } from '../../model/errors';
import type { VersionRow } from '../rows';
import { versionsTable, VIA } from '../sql/names';
import { decodeVersion, selectVersion } from '../sql/select-list';
import type { Change } from './change';
import { checkConstraints } from './check-constraints';
import { checkRules } from './check-rules';
import type { Draft, NewVersion } from './draft';
import type { RecordName } from './record-state';

type Ordinals = [first: number, last: number];

/**
 * Writes one entity's share of a commit a part at a time, and forgets each part once it is stored. A part that
 * breaks a constraint is checked again at the end, since a later one may mend it. A later part that breaks one
 * finds that out by its own check.
 */
export class Parts {
  private readonly doubtful: Ordinals[] = [];

  /** The draft must have its transaction to itself. */
  constructor(
    private readonly draft: Draft,
    private readonly entity: Entity,
  ) {}

  /** Returns the versions that the changes added. */
  async add(changes: readonly Change[]): Promise<readonly NewVersion[]> {
    const { draft } = this;
    await draft.apply(changes, true);
    const { versions } = draft;
    await checkRules(draft);
    await checkConstraints(draft).catch((error: unknown) => {
      if (!(error instanceof AnnalsError) || draft.workspace.transaction.broken) throw error;
      this.doubtful.push([versions[0]!.ordinal, versions.at(-1)!.ordinal]);
    });
    draft.handOver();
    await draft.workspace.flush();
    draft.forget();
    if (this.doubtful.length === 0 && versions.length > 0) {
      // Foreign keys that were left until the end would make COMMIT as long as the file.
      await draft.workspace.transaction.rows({
        text: 'SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED',
      });
    }
    return versions;
  }

  async finish(): Promise<void> {
    const { draft, entity } = this;
    const { workspace } = draft;
    for (const [first, last] of this.doubtful) {
      const rows = await workspace.transaction.rows({
        text: `SELECT ${selectVersion(entity, 'v')} FROM ${versionsTable(entity)} v
          WHERE v.space = $1 AND v.${VIA.log} AND v.commit_number = $2 AND v._ordinal BETWEEN $3 AND $4
          ORDER BY v._ordinal`,
        values: [workspace.space, draft.number, first, last],
      });
      const versions = rows.map((row) => ({ ...decodeVersion(entity, row, 0), replaced: [] }));
      draft.forget(versions);
      await workspace.load(versions.flatMap(withTargets));
      await checkConstraints(draft);
    }
    draft.forget();
  }
}

function withTargets(version: VersionRow): RecordName[] {
  const targets = version.entity.relations.flatMap((relation) => {
    const reference = version.content && referenceIn(version.content, relation);
    return reference ? [{ entity: relation.target, key: reference.key }] : [];
  });
  return [version, ...targets];
}
