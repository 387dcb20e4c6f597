import type { VNode } from 'preact';
import type { Commit } from '../api/shapes';
import { useRequest } from '../api/use-request';
import { iso, minute } from '../format';
import { Link } from '../parts/link';
import { atTime, isAway, navigate, type Route } from '../route';
import { useScope } from '../scope';
import { ActivitySlider, type Tag } from './activity-slider';

const LANDMARKS = '{ commits(first: 1) { nodes { at } } tags(last: 50) { nodes { name commit { at } } } }';
const POINT = 'query ($asOf: AsOf) { commit(asOf: $asOf) { number at } }';

function headline({ asOf, validAt, version }: Route, shown: number): string {
  if (version) return `Viewing version ${version}`;
  if (asOf) return shown > Date.now() ? 'Viewing the future' : 'Viewing the past';
  return validAt ? 'Viewing another valid time' : 'Viewing now';
}

export function TimeControl({ live }: { live: boolean }): VNode {
  const { route, head } = useScope();
  const { space, asOf } = route;
  const landmarks = useRequest<{ commits: { nodes: Commit[] }; tags: { nodes: Tag[] } }>(
    space,
    LANDMARKS,
    {},
    head?.number,
  ).answer?.data;
  const commit = useRequest<{ commit: Commit | null }>(space, POINT, { asOf }).answer?.data.commit;
  const first = landmarks?.commits.nodes[0];
  const tags = landmarks?.tags.nodes ?? [];
  const number = (asOf ? commit : head)?.number ?? 0;
  const shown = asOf ? Date.parse(/^\d{4}-/.test(asOf) ? asOf : (commit?.at ?? '')) : NaN;
  const known = !Number.isNaN(shown);
  const newest = head?.number ?? 0;

  return (
    <>
      <section class="viewpoint" aria-label="Viewpoint">
        <p role="status">
          <strong>{headline(route, shown)}</strong>{' '}
          <span>
            {asOf ? `${known ? minute(shown) : asOf} · commit #${number}` : live ? 'Live' : 'Connecting…'}
          </span>
        </p>
        {isAway(route) && (
          <Link class="button" to={atTime()}>
            Back to now
          </Link>
        )}
      </section>
      <section class="time" aria-label="Time control">
        {first && head ? (
          <ActivitySlider first={first.at} last={head.at} shown={shown} tags={tags} />
        ) : (
          <p class="activity muted">{head ? '' : 'This space has no commits yet.'}</p>
        )}
        <div class="actions">
          <button
            aria-label="Previous commit"
            disabled={number < 1}
            onClick={() => navigate(atTime(String(number - 1)))}
          >
            ‹
          </button>
          <input
            type="date"
            aria-label="Date"
            min="1000-01-01"
            max="9999-12-31"
            value={known ? iso(shown).slice(0, 10) : ''}
            onChange={({ currentTarget: { value, validity } }) => {
              if (validity.valid) navigate(atTime(value && `${value}T23:59:59.999Z`));
            }}
          />
          <button
            aria-label="Next commit"
            disabled={!asOf}
            onClick={() => navigate(atTime(number + 1 < newest ? String(number + 1) : undefined))}
          >
            ›
          </button>
          {tags.length > 0 && (
            <select
              aria-label="Tag"
              value={asOf?.startsWith('tag:') ? asOf : ''}
              onChange={({ currentTarget }) => navigate(atTime(currentTarget.value))}
            >
              <option value="">Tag…</option>
              {tags.map(({ name }) => (
                <option key={name} value={`tag:${name}`}>
                  {name}
                </option>
              ))}
            </select>
          )}
        </div>
      </section>
    </>
  );
}
