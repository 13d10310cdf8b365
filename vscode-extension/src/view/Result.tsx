/** All that is known about one property. */

import type { Diagnostic, PropertyProof, Range } from "../protocol";
import { checked, duration } from "../wording";
import { Certificate } from "./Certificate";
import { LineLink, Sentence } from "./common";
import { CounterexampleRun } from "./CounterexampleRun";

export function Result({ property }: { property: PropertyProof }) {
  const { mark, verdict, seconds, counterexample, graph, evidence } = property;
  // The diagnostic of a refutation only repeats the counterexample.
  const obstacles = counterexample
    ? []
    : property.diagnostics.map((it) => withoutBacklink(it, property));
  const isSettled = mark !== "running";
  return (
    <main class={mark === "stale" ? "is-stale" : ""}>
      <header>
        <h1>
          <code>{property.formula}</code>
        </h1>
        <p class="facts">
          <span class={`verdict verdict-${mark}`}>{mark}</span>
          {mark === "stale" && verdict && <span>was {verdict}</span>}
          {mark === verdict && seconds !== null && <span>{duration(seconds)}</span>}
          <LineLink range={property.range} />
        </p>
        <p class="summary">
          {isSettled ? <Sentence text={property.summary} /> : "The search is still going on…"}
        </p>
      </header>
      {obstacles.length > 0 && <Obstacles diagnostics={obstacles} isSettled={isSettled} />}
      {counterexample && <CounterexampleRun counterexample={counterexample} />}
      {graph && graph.places.length > 0 && (
        <Certificate graph={graph} isPartial={verdict !== "verified" && verdict !== "refuted"} />
      )}
      {evidence && <footer>{checked(evidence)}</footer>}
    </main>
  );
}

/** A diagnostic links to its property, as the header here already does. */
function withoutBacklink(diagnostic: Diagnostic, { range }: PropertyProof): Diagnostic {
  const isBacklink = (to: Range) => JSON.stringify(to) === JSON.stringify(range);
  return { ...diagnostic, notes: diagnostic.notes.filter((note) => !isBacklink(note.range)) };
}

function Obstacles({ diagnostics, isSettled }: { diagnostics: Diagnostic[]; isSettled: boolean }) {
  return (
    <section class="obstacles">
      <h2>{isSettled ? "Why there is no proof" : "Where it is stuck so far"}</h2>
      {diagnostics.map(({ range, message, notes }) => (
        <div class="obstacle">
          <p>
            <LineLink range={range} /> <Sentence text={message} />
          </p>
          <ul>
            {notes.map((note) => (
              <li>
                <LineLink range={note.range} /> <Sentence text={note.message} />
              </li>
            ))}
          </ul>
        </div>
      ))}
    </section>
  );
}
