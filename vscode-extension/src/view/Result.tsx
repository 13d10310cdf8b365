/** All that is known about one property. */

import type { Diagnostic, PropertyProof } from "../protocol";
import { checked, duration } from "../wording";
import { Certificate } from "./Certificate";
import { LineLink, Sentence } from "./common";
import { CounterexampleRun } from "./CounterexampleRun";

export function Result({ property }: { property: PropertyProof }) {
  const { mark, verdict, seconds, counterexample, graph, evidence } = property;
  // The diagnostic of a refutation only repeats the counterexample.
  const obstacles = counterexample ? [] : property.diagnostics;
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
        <p class="summary">{isSettled ? <Sentence text={property.summary} /> : "Verifying…"}</p>
      </header>
      {isSettled && obstacles.length > 0 && <Obstacles diagnostics={obstacles} />}
      {counterexample && <CounterexampleRun counterexample={counterexample} />}
      {graph && graph.places.length > 0 && (
        <Certificate graph={graph} isPartial={verdict !== "verified" && verdict !== "refuted"} />
      )}
      {evidence && <footer>{checked(evidence)}</footer>}
    </main>
  );
}

function Obstacles({ diagnostics }: { diagnostics: Diagnostic[] }) {
  return (
    <section class="obstacles">
      <h2>Why there is no proof</h2>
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
