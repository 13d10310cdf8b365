import type { Point } from "@dagrejs/dagre";
import { curveBasis, line } from "d3-shape";
import { useMemo, useState } from "preact/hooks";

import type { Selection } from "../CertificateTable";
import { Badge, colourOf } from "../common";
import { type Box, type Route, draw } from "./layout";
import type { Link, Part } from "./parts";
import { LINE_HEIGHT, type Text } from "./text";

/** Fitting never shrinks text below this; the graph scrolls instead. */
const SMALLEST_FIT = 0.7;

const curve = line<Point>(
  (point) => point.x,
  (point) => point.y,
).curve(curveBasis);

interface Props extends Selection {
  part: Part;
  onLeave: (part: number) => void;
}

export function ProductGraph(props: Props) {
  const { part } = props;
  const { width, height, boxes, routes } = useMemo(() => draw(part), [part]);
  const [zoom, setZoom] = useState(1);
  const size = {
    width: `${100 * zoom}%`,
    minWidth: `${width * zoom * SMALLEST_FIT}px`,
    maxWidth: `${width * zoom}px`,
  };

  return (
    <figure class="graph">
      <div class="frame">
        <svg viewBox={`0 0 ${width} ${height}`} style={size} aria-label="Product graph">
          {routes.map((route) => (
            <Edge route={route} />
          ))}
          {routes.map(({ link, label }) => (
            <g class={`edge-label ${colourOfLink(link)}`}>
              {label.lines.length > 0 && <TextBox text={label} radius={3} />}
            </g>
          ))}
          {boxes.map((box) => (
            <Node box={box} {...props} />
          ))}
        </svg>
      </div>
      <figcaption>
        <Legend links={part.links} />
        <span class="zoom">
          <button title="Zoom out" onClick={() => setZoom(Math.max(0.2, zoom / 1.25))}>
            −
          </button>
          <button title="Zoom in" onClick={() => setZoom(Math.min(4, zoom * 1.25))}>
            +
          </button>
        </span>
      </figcaption>
    </figure>
  );
}

function colourOfLink(link: Link): string {
  return link.unranked ? "colour-stuck" : colourOf(link.component);
}

function Edge({ route: { link, points } }: { route: Route }) {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return null;
  const degrees = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return (
    <g class={`edge ${colourOfLink(link)}`}>
      <path d={curve(points) ?? ""} />
      <polygon
        points="0,0 -8,-4 -8,4"
        transform={`translate(${tip.x} ${tip.y}) rotate(${degrees})`}
      />
    </g>
  );
}

function Node({ box, part, selected, onSelect, onLeave }: Props & { box: Box }) {
  const { target } = box;
  if (target.kind === "outcome") {
    return (
      <g class={`node outcome-${target.outcome}`}>
        <TextBox text={box} radius={box.height / 2} />
      </g>
    );
  }
  if (target.kind === "part") {
    return <Button box={box} classes="colour-none" onPress={() => onLeave(target.index)} />;
  }
  const place = part.places.find(({ id }) => id === target.id);
  const outgoing = part.links.filter((link) => link.source === target.id);
  // A place takes the colour of the last component that it needs, unless the proof is stuck there.
  const [deepest] = outgoing.sort(
    (a, b) => Number(b.unranked) - Number(a.unranked) || (b.component ?? 0) - (a.component ?? 0),
  );
  const colour = deepest ? colourOfLink(deepest) : colourOf(null);
  const classes = `place ${colour} ${target.id === selected ? "is-selected" : ""}`;
  return place ? <Button box={box} classes={classes} onPress={() => onSelect(place)} /> : null;
}

function Button({ box, classes, onPress }: { box: Box; classes: string; onPress: () => void }) {
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onPress();
  };
  return (
    <g class={`node ${classes}`} role="button" tabindex={0} onClick={onPress} onKeyDown={onKeyDown}>
      <TextBox text={box} radius={6} />
    </g>
  );
}

function TextBox({ text, radius }: { text: Text & Point; radius: number }) {
  const { x, y, width, height, lines, tooltip } = text;
  return (
    <>
      {tooltip && <title>{tooltip}</title>}
      <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx={radius} />
      {lines.map((content, at) => (
        <text x={x} y={y + (at - (lines.length - 1) / 2) * LINE_HEIGHT}>
          {content}
        </text>
      ))}
    </>
  );
}

function Legend({ links }: { links: Link[] }) {
  const components = [...new Set(links.flatMap((link) => link.component ?? []))];
  return (
    <span class="legend">
      {components.length > 0 && (
        <span>
          ranked by{" "}
          {components
            .sort((a, b) => a - b)
            .map((component) => (
              <Badge component={component} />
            ))}
        </span>
      )}
      {links.some((link) => link.unranked) && <span class="key colour-stuck">not ranked</span>}
      {links.some((link) => !link.unranked && link.component === null) && (
        <span class="key colour-none">needs no ranking</span>
      )}
    </span>
  );
}
