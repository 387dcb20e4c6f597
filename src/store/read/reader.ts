import DataLoader from 'dataloader';
import type { Access } from '../../model/access';
import type { StoredReference } from '../../model/content';
import type { Entity } from '../../model/entity';
import { parsing } from '../../model/errors';
import type { Limits } from '../../model/limits';
import type { Model } from '../../model/model';
import { parseInstantValue } from '../../model/value-types';
import { parseAsOf, type AsOf } from '../../time/as-of';
import { EARLIEST } from '../../time/instant';
import { pastViewpoint, withValidAt, type FixedAxes, type Viewpoint } from '../../time/viewpoint';
import type { SpaceCache } from '../cache/space-cache';
import type { Queryable } from '../database';
import type { SpaceRouter } from '../replicas/space-router';
import { hasContent, type CommitRow, type Head, type RecordRow, type VersionRow } from '../rows';
import { Guard } from '../sql/guard';
import { Statement } from '../sql/statement';
import { Lookups } from './lookups';
import { assertCommitted, resolveAsOf } from './resolve-as-of';

export interface TimeOptions {
  /** The point in history to read at. By default, the newest commit. */
  readonly asOf?: AsOf | null;
  /** The valid time to read at. By default now, or the time of `asOf`. */
  readonly validAt?: string | Date | null;
}

/** One request's reads of one space. It learns the newest commit once, and batches look-ups. */
export class Reader {
  /** For what commits write, which a replica may answer. Anything else is read from `primary`. */
  readonly database: Queryable;
  private knownHead: Promise<Head> | undefined;
  private readonly points = new Map<string, Promise<Viewpoint>>();
  private readonly loaders = new Map<string, DataLoader<never, unknown, string>>();
  private readonly commits = new Map<number, CommitRow>();
  private own: Lookups | undefined;
  private headCommit = Infinity;
  private readonly guard: Guard;

  constructor(
    readonly primary: Queryable,
    readonly model: Model,
    readonly limits: Limits,
    readonly space: string,
    readonly access: Access,
    private readonly learnHead: () => Promise<Head>,
    /** The look-ups that this space's requests share. They see everything. */
    private readonly shared?: Lookups,
    readonly router?: SpaceRouter,
  ) {
    this.database = router ? { rows: (sql) => this.head().then(() => router.rows(sql)) } : primary;
    this.guard = new Guard(access, model);
  }

  head(): Promise<Head> {
    return (this.knownHead ??= this.learnHead().then((head) => {
      this.headCommit = head.commit;
      return head;
    }));
  }

  statement(): Statement {
    return new Statement(this.space, this.guard);
  }

  async viewpoint({ asOf, validAt }: TimeOptions): Promise<Viewpoint> {
    const instant = validAt == null ? undefined : parsing('validAt', () => parseInstantValue(validAt));
    if (asOf == null) return this.viewpointOf({ validAt: instant });

    const point = parsing('asOf', () => parseAsOf(asOf));
    const name = JSON.stringify(point);
    if (!this.points.has(name)) this.points.set(name, resolveAsOf(this, point));
    return withValidAt(await this.points.get(name)!, instant);
  }

  /** The viewpoint that an id or a cursor remembers. */
  async viewpointOf({ commit, validAt }: FixedAxes): Promise<Viewpoint> {
    const head = await this.head();
    if (commit === undefined)
      return withValidAt({ commit: head.commit, validAt: head.now, fixed: 'neither' }, validAt);
    assertCommitted(commit, head);
    return validAt === undefined ? this.viewpointOfCommit(commit) : pastViewpoint(commit, validAt);
  }

  async viewpointOfCommit(number: number): Promise<Viewpoint> {
    return pastViewpoint(number, (await this.commit(number))?.at ?? EARLIEST);
  }

  async record(entity: Entity, key: string, viewpoint: Viewpoint): Promise<RecordRow | null> {
    return this.referred(entity, { key, pinnedVersion: null }, viewpoint);
  }

  /** What a reference shows. An answer from the cache is not a promise, which spares a page one for each row. */
  referred(
    entity: Entity,
    { key, pinnedVersion }: StoredReference,
    viewpoint: Viewpoint,
  ): Promise<RecordRow | null> | RecordRow | null {
    const lookups = this.lookupsFor(this.access.seesAllOf(entity));
    const cache = this.cacheOf(lookups);
    if (pinnedVersion === null) {
      return (
        (entity.validTime ? undefined : cache?.record(entity, key, viewpoint.commit)) ??
        lookups.record(entity, { key, viewpoint })
      );
    }
    const row = cache?.version(entity, key, pinnedVersion);
    return row && row.commit <= viewpoint.commit
      ? row
      : this.versionAt(entity, key, pinnedVersion, viewpoint);
  }

  version(entity: Entity, key: string, version: number): Promise<VersionRow | null> {
    return this.lookupsFor(this.access.seesAllOf(entity)).version(entity, { key, version });
  }

  /** A version by number, unless it has no content or was written after the viewpoint. */
  async versionAt(
    entity: Entity,
    key: string,
    version: number,
    viewpoint: Viewpoint,
  ): Promise<(VersionRow & RecordRow) | null> {
    const row = await this.version(entity, key, version);
    return row && row.commit <= viewpoint.commit && hasContent(row) ? row : null;
  }

  async commit(number: number): Promise<CommitRow | null> {
    const lookups = this.lookupsFor(!this.model.entities.some((entity) => this.access.ruleFor(entity)));
    return this.commits.get(number) ?? this.cacheOf(lookups)?.commit(number) ?? lookups.commit(number);
  }

  /** Keeps commits that a list has read, since their revisions will ask for them again. */
  rememberCommits(rows: readonly CommitRow[]): void {
    for (const row of rows) this.commits.set(row.number, row);
  }

  /** Answers an ask in one statement with the others of its kind. Equal kinds must select alike. */
  load<Ask, Answer>(
    kind: string,
    ask: Ask,
    identify: (ask: Ask) => string,
    select: (asks: readonly Ask[]) => Promise<Answer[]>,
  ): Promise<Answer> {
    let loader = this.loaders.get(kind) as DataLoader<Ask, Answer, string> | undefined;
    if (!loader) {
      loader = new DataLoader(select, { cacheKeyFn: identify });
      this.loaders.set(kind, loader);
    }
    return loader.load(ask);
  }

  private lookupsFor(seesAll: boolean): Lookups {
    // The shared look-ups do not wait for this reader's head, which a replica must be known to have.
    const shares = seesAll && (!this.router || this.headCommit !== Infinity);
    return (shares ? this.shared : undefined) ?? (this.own ??= new Lookups(() => this));
  }

  /** A cache that is behind this reader may not have heard of an erasure. */
  private cacheOf({ cache }: Lookups): SpaceCache | undefined {
    return cache && this.headCommit <= cache.position.commit ? cache : undefined;
  }
}
