import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useRequest } from '../api/use-request';
import { day, iso, minute } from '../format';
import { atTime, navigate } from '../route';
import { useScope } from '../scope';
import { percent, scaleOver } from './scale';

const BARS = 60;

export interface Tag {
  name: string;
  commit: { at: string };
}

interface Props {
  first: string;
  last: string;
  shown: number;
  tags: Tag[];
}

export function ActivitySlider({ first, last, shown, tags }: Props): VNode {
  const { route } = useScope();
  const scale = scaleOver([Date.parse(first), Date.parse(last)]);
  const edges = Array.from({ length: BARS }, (_, bar) => iso(scale.invert((bar + 1) / BARS)));
  // Commit numbers have no gaps, so the difference of two is a count.
  const { answer } = useRequest<Record<string, { number: number } | null>>(
    route.space,
    `{ ${edges.map((edge, bar) => `b${bar}: commit(asOf: "${edge}") { number }`).join(' ')} }`,
  );
  const upTo = (bar: number) => answer?.data[`b${bar}`]?.number ?? 0;
  const counts = edges.map((_, bar) => upTo(bar) - upTo(bar - 1));
  const most = Math.max(...counts, 1);

  const [dragged, setDragged] = useState<number>();
  const step = dragged ?? (route.asOf ? Math.round(scale.at(shown) * BARS) : BARS);
  const instantOf = (position: number) => (position < BARS ? iso(scale.invert(position / BARS)) : undefined);
  const instant = instantOf(step);
  const position = instant ? minute(instant) : 'Now';

  return (
    <div class="activity">
      <svg aria-hidden="true">
        {counts.map((commits, bar) => {
          const height = commits && 0.15 + 0.55 * Math.sqrt(commits / most);
          return (
            <rect
              key={bar}
              class={bar < step ? '' : 'later'}
              x={percent(bar / BARS)}
              width={percent(0.8 / BARS)}
              y={percent(1 - height)}
              height={percent(height)}
              rx="1.5"
            />
          );
        })}
        {tags.map(({ name, commit }) => {
          const at = scale.at(Date.parse(commit.at));
          return (
            <g key={name}>
              <line x1={percent(at)} x2={percent(at)} y1="0" y2="100%" />
              <text x={percent(at)} y="10" dx={at > 0.7 ? -5 : 5} text-anchor={at > 0.7 ? 'end' : 'start'}>
                {name}
              </text>
            </g>
          );
        })}
      </svg>
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={position}
        min={0}
        max={BARS}
        value={step}
        onBlur={() => setDragged(undefined)}
        onInput={({ currentTarget }) => setDragged(currentTarget.valueAsNumber)}
        onChange={({ currentTarget }) => {
          navigate(atTime(instantOf(currentTarget.valueAsNumber)));
          setDragged(undefined);
        }}
      />
      <div class="axis-x small muted">
        <span>{day(first)}</span>
        {dragged !== undefined && <b>{position}</b>}
        <span>Now</span>
      </div>
    </div>
  );
}
