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
  const [goal, setGoal] = useState<string>();
  const [selectedId, setSelectedId] = useState<number>();
  const part = parts.find((it) => it.goal === goal) ?? parts.find((it) => it.stuck) ?? parts[0];
  if (!part) return null;
  const selected = part.places.find(({ id }) => id === selectedId);

  function select(place: Place): void {
    setSelectedId(place.id);
    reveal(place.range);
  }

  return (
    <section class="certificate">
      <h2>
        {isPartial ? "How far the search got" : "Certificate"}
        {parts.length > 1 && (
          <select
            aria-label="Part of the property"
            value={part.goal}
            onChange={(event) => setGoal(event.currentTarget.value)}
          >
            {parts.map((it, at) => (
              <option value={it.goal}>
                {at + 1} of {parts.length}: {it.goal}
                {it.stuck ? " (stuck)" : ""}
              </option>
            ))}
          </select>
        )}
      </h2>
      <div class="side-by-side" key={part.goal}>
        <ProductGraph part={part} selected={selected} onSelect={select} />
        <CertificateTable part={part} selected={selected} onSelect={select} />
      </div>
    </section>
  );
}
