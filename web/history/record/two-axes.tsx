import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { COMMIT, type Page, type Revision } from '../api/shapes';
import { useQuery } from '../api/use-query';
import { count, day, iso } from '../format';
import { Loaded } from '../parts/loaded';
import { atTime, navigate } from '../route';
import { useScope } from '../scope';
import { percent, scaleOver } from '../time/scale';

const WINDOW = 100;
const TONES = 4;
const MARGIN = 0.6;
const QUERY = `query Periods($id: ID!, $asOf: AsOf) {
  history(id: $id, last: ${WINDOW}) { totalCount nodes { version operation valid { from to } commit { ${COMMIT} } } }
  commit(asOf: $asOf) { at }
}`;

type Drawn = Pick<Revision, 'version' | 'operation' | 'valid' | 'commit'>;

export function TwoAxes({ id }: { id: string }): VNode {
  const { asOf } = useScope().route;
  const result = useQuery<{ history: Page<Drawn>; commit: { at: string } | null }>(QUERY, { id, asOf });
  return (
    <section aria-label="Recorded and valid time">
      <h2>Recorded and valid time</h2>
      <Loaded result={result}>
        {({ history: { nodes, totalCount }, commit }) => (
          <figure class="card">
            <Plot versions={nodes} commitAt={commit?.at} />
            <figcaption class="muted small">
              Click a point to read what was known then (across) about that date (up).
              {totalCount > nodes.length &&
                ` Showing the newest ${nodes.length} of ${count(totalCount, 'version')}.`}
            </figcaption>
          </figure>
        )}
      </Loaded>
    </section>
  );
}

/** Each version reaches to the right edge, and later ones paint over it just where they supersede it. */
function Plot({ versions, commitAt }: { versions: Drawn[]; commitAt: string | undefined }) {
  const { asOf, validAt } = useScope().route;
  const [now] = useState(Date.now);
  const bounds = versions
    .flatMap(({ valid }) => [valid?.from, valid?.to])
    .flatMap((at) => (at ? [Date.parse(at)] : []));
  // Nothing changes past an axis's last instant, so it reaches to now only if it has no length of its own.
  const axis = (instants: number[]) =>
    scaleOver(new Set(instants).size > 1 ? instants : [...instants, now], MARGIN);
  const recorded = axis(versions.map(({ commit }) => Date.parse(commit.at)));
  const valid = axis(bounds);
  const readAt = !asOf
    ? now
    : Date.parse(asOf.includes('T') && !asOf.startsWith('tag:') ? asOf : (commitAt ?? ''));
  const point = {
    x: percent(recorded.at(readAt)),
    y: percent(1 - valid.at(validAt ? Date.parse(validAt) : readAt)),
  };

  const read = (event: MouseEvent) => {
    const box = (event.currentTarget as Element).getBoundingClientRect();
    const across = recorded.invert((event.clientX - box.left) / box.width);
    navigate(
      atTime(
        across < Date.now() ? iso(across) : undefined,
        iso(valid.invert((box.bottom - event.clientY) / box.height)),
      ),
    );
  };
  return (
    <div class="axes small muted">
      <div class="axis-y">
        <span>{day(valid.end)}</span>
        <b>Valid ↑</b>
        <span>{day(valid.start)}</span>
      </div>
      <svg
        role="img"
        aria-label="One rectangle for each version. The list of versions reads the same points."
        onClick={read}
      >
        {versions.map(({ version, operation, commit, valid: period }) => {
          const left = recorded.at(Date.parse(commit.at));
          const bottom = period ? valid.at(Date.parse(period.from)) : 0;
          const top = period?.to ? valid.at(Date.parse(period.to)) : 1;
          const gone = operation === 'DELETE' || operation === 'ERASE';
          return (
            <g key={version}>
              <rect
                class={gone ? 'gone' : `tone-${version % TONES}`}
                x={percent(left)}
                y={percent(1 - top)}
                width={percent(1 - left)}
                height={percent(top - bottom)}
              />
              <text x={percent(left)} y={percent(1 - bottom)} dx="6" dy="-6">
                v{version}
              </text>
            </g>
          );
        })}
        <line x1={point.x} x2={point.x} y1="0" y2="100%" />
        <line x1="0" x2="100%" y1={point.y} y2={point.y} />
        <circle cx={point.x} cy={point.y} r="5" />
      </svg>
      <div class="axis-x">
        <span>{day(recorded.start)}</span>
        <b>Recorded →</b>
        <span>{day(recorded.end)}</span>
      </div>
    </div>
  );
}
