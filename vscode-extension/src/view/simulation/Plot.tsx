import { useMemo } from "preact/hooks";

import type { Series } from "../../protocol";
import { Sentence, colourOf } from "../common";
import { AREA, HEIGHT, WIDTH, chartOf } from "./chart";

interface Props {
  series: Series;
  /** The run that the pointer is on, in this plot or another. */
  highlighted: number | undefined;
  onPoint: (run: number | undefined) => void;
}

export function Plot({ series, highlighted, onPoint }: Props) {
  const { curves, xTicks, yTicks } = useMemo(() => chartOf(series), [series]);
  return (
    <figure class="plot">
      <figcaption>
        {series.isRanking ? <Sentence text={series.name} /> : <code>{series.name}</code>}
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`${series.name} by step`}>
        {yTicks.map(({ at, label }) => (
          <g class="tick y">
            <line x1={AREA.left} x2={AREA.right} y1={at} y2={at} />
            <text x={AREA.left - 6} y={at}>
              {label}
            </text>
          </g>
        ))}
        {xTicks.map(({ at, label }, index) => (
          <text class="tick x" x={at} y={AREA.bottom + 14}>
            {index === 0 ? `step ${label}` : label}
          </text>
        ))}
        {curves.map(({ path, end }, run) => (
          <g
            class={`run ${colourOf(run + 1)} ${emphasis(run, highlighted)}`}
            onPointerEnter={() => onPoint(run)}
            onPointerLeave={() => onPoint(undefined)}
          >
            <path d={path} />
            {end && <circle cx={end.x} cy={end.y} r={2} />}
          </g>
        ))}
      </svg>
    </figure>
  );
}

function emphasis(run: number, highlighted: number | undefined): string {
  if (highlighted === undefined) return "";
  return run === highlighted ? "is-selected" : "is-faded";
}
