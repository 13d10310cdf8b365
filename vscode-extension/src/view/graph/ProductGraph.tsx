/** The whole graph if it can be taken in at a glance, and else one place at a time. */

import { useMemo, useState } from "preact/hooks";

import { count } from "../../wording";
import type { Selection } from "../CertificateTable";
import { Badge, Frame } from "../common";
import { drawSteps, drawWhole } from "./layout";
import { type Link, type Part, keyPlace } from "./parts";
import { Picture, SMALLEST_FIT } from "./Picture";

/** In pixels. A wider graph is drawn whole only on request. */
const WIDEST_AT_A_GLANCE = 820;
/** A graph with no more places than this needs no second way to look at it. */
const FEW_PLACES = 4;

export function ProductGraph({ part, selected, onSelect }: { part: Part } & Selection) {
  const [wantsWhole, setWantsWhole] = useState<boolean>();
  const [zoom, setZoom] = useState(1);
  const whole = useMemo(() => drawWhole(part), [part]);
  const isWhole = whole !== undefined && (wantsWhole ?? whole.width <= WIDEST_AT_A_GLANCE);
  const centre = selected ?? keyPlace(part);
  const drawing = useMemo(
    () => (isWhole ? whole : centre && drawSteps(part, centre.id)),
    [part, whole, isWhole, centre],
  );
  if (!drawing) return null;
  // Not the width of the steps, so that the page keeps still from one place to the next.
  const room = (isWhole ? drawing.width : WIDEST_AT_A_GLANCE) * SMALLEST_FIT;

  return (
    <figure class="graph" style={{ flexBasis: `${Math.max(260, room)}px` }}>
      <Frame selection={isWhole ? selected?.id : `steps from ${centre?.id}`}>
        <Picture {...{ part, drawing, zoom, onSelect }} selected={isWhole ? selected : centre} />
      </Frame>
      <figcaption>
        <Legend links={drawing.routes.map((route) => route.link)} />
        <span class="tools">
          {whole && (part.places.length > FEW_PLACES || wantsWhole || !isWhole) && (
            <button class="link" onClick={() => setWantsWhole(!isWhole)}>
              {isWhole ? "One place at a time" : "Whole graph"}
            </button>
          )}
          <button class="zoom" title="Zoom out" onClick={() => setZoom(Math.max(0.2, zoom / 1.25))}>
            −
          </button>
          <button class="zoom" title="Zoom in" onClick={() => setZoom(Math.min(4, zoom * 1.25))}>
            +
          </button>
        </span>
      </figcaption>
      {!isWhole && (
        <p class="aside">
          The steps from one of {count(part.places.length, "place")}
          {drawing.omitted > 0 && `, with ${count(drawing.omitted, "more step")} not drawn`}. Click
          a place to go on from it.
        </p>
      )}
    </figure>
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
