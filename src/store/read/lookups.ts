import DataLoader from 'dataloader';
import type { Entity } from '../../model/entity';
import { refuseArchived } from '../archive/archived-error';
import type { SpaceCache } from '../cache/space-cache';
import { hasContent, type CommitRow, type RecordRow, type VersionRow } from '../rows';
import type { KeyAt } from '../sql/statement';
import { selectCommits } from './select-commits';
import { selectRecords, selectVersions, type KeyVersion } from './select-records';
import type { Source } from './source';

interface EntityLoaders {
  readonly records: DataLoader<KeyAt, RecordRow | null, string>;
  readonly versions: DataLoader<KeyVersion, VersionRow | null, string>;
}

/**
 * The look-ups by key, batched. Each ask names its own viewpoint, so callers who see everything can share one
 * of these across requests, and with it their statements and a cache.
 */
export class Lookups {
  private readonly loaders = new Map<Entity, EntityLoaders>();
  private readonly commits = this.loader<number, CommitRow>(
    String,
    (numbers) => selectCommits(this.source(), numbers),
    (cache, row) => {
      cache.keepCommit(row);
    },
  );

  constructor(
    private readonly source: () => Source,
    readonly cache?: SpaceCache,
  ) {}

  record(entity: Entity, ask: KeyAt): Promise<RecordRow | null> {
    return this.of(entity).records.load(ask).then(refuseArchived);
  }

  version(entity: Entity, ask: KeyVersion): Promise<VersionRow | null> {
    return this.of(entity).versions.load(ask);
  }

  commit(number: number): Promise<CommitRow | null> {
    return this.commits.load(number);
  }

  private of(entity: Entity): EntityLoaders {
    const loaders = this.loaders.get(entity) ?? {
      records: this.loader<KeyAt, RecordRow>(
        ({ key, viewpoint }) => `${viewpoint.commit} ${entity.validTime ? viewpoint.validAt : ''} ${key}`,
        (asks) => selectRecords(this.source(), entity, asks),
        (cache, row, { viewpoint }) => {
          if (!entity.validTime && !row.archivedUntil) cache.keepVersion(entity, row, viewpoint.commit);
        },
      ),
      versions: this.loader<KeyVersion, VersionRow>(
        ({ key, version }) => `${version} ${key}`,
        (asks) => selectVersions(this.source(), entity, asks),
        (cache, row) => {
          if (!row.archivedUntil && hasContent(row)) cache.keepVersion(entity, row);
        },
      ),
    };
    this.loaders.set(entity, loaders);
    return loaders;
  }

  /** It remembers an ask only until its batch leaves: a later one may know of an erasure that this one misses. */
  private loader<Ask, Row>(
    identify: (ask: Ask) => string,
    select: (asks: readonly Ask[]) => Promise<(Row | null)[]>,
    keep: (cache: SpaceCache, row: Row, ask: Ask) => void,
  ): DataLoader<Ask, Row | null, string> {
    const batch = (asks: readonly Ask[]): Promise<(Row | null)[]> => {
      const { cache } = this;
      loader.clearAll();
      return cache
        ? cache.fill(
            () => select(asks),
            (row, index) => {
              keep(cache, row, asks[index]!);
            },
          )
        : select(asks);
    };
    const loader = new DataLoader(batch, {
      cacheKeyFn: identify,
      batchScheduleFn: (dispatch) => setImmediate(dispatch),
    });
    return loader;
  }
}
