import 'reflect-metadata';

export { annalsResolvers, buildAnnalsSchema } from './graphql/build-schema';
export { Annals, type AnnalsContext, type AnnalsOptions } from './library/annals';
export type { ChangeSet } from './library/change-set';
export type { Defaulted, Input, Order, Patch, Where } from './library/entity-types';
export { migrate } from './library/migrate';
export type { Page } from './library/page';
export type { Collection, Reference } from './library/records';
export type { CommitResult, RecordResult } from './library/results';
export type { Commit, Revision } from './library/revisions';
export type { Session } from './library/session';
export type { Caller } from './model/caller';
export { Follows, Pinned, Reverse, Selective, Stored, Through, VersionedEntity } from './model/decorators';
export { AnnalsError, type ErrorCode } from './model/errors';
export type { Json } from './model/json';
export type { Limits } from './model/limits';
export { VersionedRecord } from './model/versioned-record';
export { serve, type RunningServer, type ServeOptions } from './server/serve';
