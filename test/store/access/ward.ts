import { Follows, Pinned, Reverse, Selective, Stored } from '../../../src/index';
import { defineEntity } from '../../model/define-entity';
import type { Api } from '../../support/api';

const optional = { nullable: true };
const secret = { ...optional, roles: ['clinician'] };
const rule = ({ subject }: any) => ({ owner: { eq: subject } });

export const Room = defineEntity('Room', {
  name: Stored('text'),
  charts: Reverse((): any => Chart, 'room' as never),
  isolated: Reverse((): any => Chart, 'isolation' as never),
  notes: Reverse((): any => Note, 'room' as never),
});
export const Chart = defineEntity('Chart', {
  name: Stored('text'),
  diagnosis: Stored('text', secret),
  room: Follows(() => Room, optional),
  isolation: Selective(() => Room, secret),
});
export const Dose = defineEntity(
  'Dose',
  { amount: Stored('int'), drug: Stored('text', { roles: ['clinician'] }) },
  { validTime: true },
);
export const Note = defineEntity(
  'Note',
  {
    owner: Stored('text'),
    body: Stored('text', optional),
    code: Stored('text', { ...optional, unique: true }),
    room: Selective(() => Room, optional),
  },
  { rule },
);
export const Shift = defineEntity('Shift', { owner: Stored('text') }, { validTime: true, rule });
export const Link = defineEntity('Link', {
  followed: Follows(() => Note, optional),
  pinned: Pinned(() => Note, optional),
});
export const Memo = defineEntity(
  'Memo',
  { team: Stored('text') },
  { rule: ({ claims }: any) => claims.all ?? { team: { eq: claims.team } } },
);
export const entities = [Room, Chart, Dose, Note, Shift, Link, Memo];

/** A new space with an admin's session, and a way to get other callers' sessions in it. */
export function ward(api: Api) {
  const { name, session } = api.space();
  const as = (subject: string | undefined, roles = ['writer'], claims = {}): any =>
    api.annals.session({ space: name, caller: { subject, roles, claims, spaces: [name] } });
  return { name, admin: session as any, as };
}

export const year = (from: number, to?: number) => ({
  valid: { from: `${from}-01-01T00:00:00Z`, to: to && `${to}-01-01T00:00:00Z` },
});
export const keysOf = (page: any) => page.nodes.map(({ key }: any) => key);
export const refusal = (promise: Promise<unknown>): Promise<any> =>
  promise.then(
    () => ({ code: 'accepted' }),
    ({ code, message, details }) => ({ code, message, details }),
  );
export const codeOf = async (promise: Promise<unknown>) => (await refusal(promise)).code;
