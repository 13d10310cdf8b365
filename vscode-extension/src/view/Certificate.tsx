/** The product graph beside the certificate table. Choosing a place in one marks it in both. */

import { useMemo, useState } from "preact/hooks";

import type { Graph, Place } from "../protocol";
import { CertificateTable } from "./CertificateTable";
import { useReveal } from "./editor";
import { partsOf } from "./graph/parts";
import { ProductGraph } from "./graph/ProductGraph";

export function Certificate({ graph, isPartial }: { graph: Graph; isPartial: boolean }) {
  const reveal = useReveal();
  const parts = useMemo(() => partsOf(graph), [graph]);
  const [chosen, choose] = useState(-1);
  const [selected, setSelected] = useState<number>();
  const part = parts[chosen] ?? parts.find((it) => it.isStuck) ?? parts[0];
  if (!part) return null;

  function select(place: Place): void {
    setSelected(place.id);
    reveal(place.range);
  }

  return (
    <section class="certificate">
      <h2>
        {isPartial ? "How far the search got" : "Certificate"}
        {parts.length > 1 && (
          <select
            aria-label="Part of the graph"
            value={part.index}
            onChange={(event) => choose(Number(event.currentTarget.value))}
          >
            {parts.map((it) => (
              <option value={it.index}>
                {it.index + 1} of {parts.length}: {it.title}
                {it.isStuck ? " (stuck)" : ""}
              </option>
            ))}
          </select>
        )}
      </h2>
      <div class="side-by-side" key={part.index}>
        <ProductGraph part={part} selected={selected} onSelect={select} onLeave={choose} />
        <CertificateTable places={part.places} selected={selected} onSelect={select} />
      </div>
    </section>
  );
}
