/** A drawing as SVG. */

import type { Point } from "@dagrejs/dagre";
import { curveBasis, line } from "d3-shape";

import type { Selection } from "../CertificateTable";
import { colourOf } from "../common";
import type { Box, Drawing, Route } from "./layout";
import { type Link, type Part, linksFrom } from "./parts";
import { LINE_HEIGHT, type Text } from "./text";

/** Fitting never shrinks text below this; the graph scrolls instead. */
export const SMALLEST_FIT = 0.75;

const curve = line<Point>(
  (point) => point.x,
  (point) => point.y,
).curve(curveBasis);

interface Props extends Selection {
  part: Part;
  drawing: Drawing;
  zoom: number;
}

export function Picture(props: Props) {
  const { width, height, boxes, routes } = props.drawing;
  const size = {
    width: `${100 * props.zoom}%`,
    minWidth: `${width * props.zoom * SMALLEST_FIT}px`,
    maxWidth: `${width * props.zoom}px`,
  };
  return (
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
        <Node key={box.target} box={box} {...props} />
      ))}
    </svg>
  );
}

function colourOfLink(link: Link | undefined): string {
  return link?.unranked ? "colour-stuck" : colourOf(link?.component ?? null);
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

function Node({ box, part, selected, onSelect }: Props & { box: Box }) {
  const place = part.places.find(({ id }) => id === box.target);
  if (!place) {
    return (
      <g class={`node outcome-${box.target}`}>
        <TextBox text={box} radius={box.height / 2} />
      </g>
    );
  }
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onSelect(place);
  };
  const colour = colourOfLink(linksFrom(part, place.id)[0]);
  return (
    <g
      class={`node place ${colour} ${place === selected ? "is-selected" : ""}`}
      role="button"
      tabindex={0}
      onClick={() => onSelect(place)}
      onKeyDown={onKeyDown}
    >
      <TextBox text={box} radius={place === part.start ? box.height / 2 : 6} />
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
