import { useContext, useEffect, useState } from "preact/hooks";

import type { Answer, Tab } from "../messages";
import type { Proof, PropertyProof } from "../protocol";
import { MarkIcon, Notice } from "./common";
import { Editor, useMessages } from "./editor";
import { Result } from "./Result";
import { SampleRuns } from "./simulation/SampleRuns";

const NOTICES: Partial<Record<Proof["state"], string>> = {
  idle: "This file has not been verified yet.",
  stale: "Out of date: this is not the result for the file as it is now.",
  invalid: "This file cannot be verified as it is now. The Problems panel says why.",
};

export function App() {
  const post = useContext(Editor);
  const [latest, setLatest] = useState<Answer<Proof>>();
  const [tab, setTab] = useState<Tab>("result");
  const [chosen, choose] = useState<string>();

  useMessages((message) => {
    if (message.type === "proof") setLatest(message.answer);
    if (message.type === "show") {
      setTab(message.tab);
      choose(message.property);
    }
  });
  useEffect(() => post({ type: "ready" }), [post]);

  if (!latest) return null;
  if ("error" in latest) return <Notice>{latest.error}</Notice>;
  const proof = latest.value;
  const property = proof.properties.find((it) => it.name === chosen) ?? mostPressing(proof);
  const notice = NOTICES[proof.state];

  return (
    <>
      <nav class="tabs" role="tablist">
        {proof.properties.map((it) => (
          <button
            role="tab"
            aria-selected={tab === "result" && it === property}
            onClick={() => {
              setTab("result");
              choose(it.name);
            }}
          >
            <MarkIcon mark={it.mark} />
            {it.name}
          </button>
        ))}
        <button
          class="last"
          role="tab"
          aria-selected={tab === "simulation"}
          onClick={() => setTab("simulation")}
        >
          Sample runs
        </button>
      </nav>
      {notice && (tab === "result" || proof.state === "invalid") && (
        <Notice>
          {notice}
          {proof.state !== "invalid" && (
            <button class="action" onClick={() => post({ type: "verify" })}>
              Verify
            </button>
          )}
        </Notice>
      )}
      {tab === "result" && !property && proof.state === "running" && <Notice>Verifying…</Notice>}
      {tab === "result" && property && (
        <Result key={`${proof.uri} ${property.name}`} property={property} />
      )}
      <SampleRuns key={proof.uri} proof={proof} isShown={tab === "simulation"} />
    </>
  );
}

function mostPressing({ properties }: Proof): PropertyProof | undefined {
  return (
    properties.find((it) => it.verdict === "refuted") ??
    properties.find((it) => it.verdict === "unknown") ??
    properties[0]
  );
}
