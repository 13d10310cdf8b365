import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { Mark, Range } from "../protocol";
import { useReveal } from "./editor";

const COLOURS = 6;

/** The class that sets `--colour` to that of a ranking component. */
export function colourOf(component: number | null): string {
  return component === null ? "colour-none" : `colour-${(component - 1) % COLOURS}`;
}

export function lineOf(range: Range): number {
  return range.start.line + 1;
}

/** A sentence from the server, in which backticks mark code. */
export function Sentence({ text }: { text: string }) {
  const parts = text.split(/`([^`]*)`/);
  return <>{parts.map((part, at) => (at % 2 ? <code class="quoted">{part}</code> : part))}</>;
}

export function MarkIcon({ mark }: { mark: Mark }) {
  return <span class={`mark mark-${mark}`} role="img" aria-label={mark} />;
}

export function Badge({ component, muted }: { component: number; muted?: boolean }) {
  return <span class={`badge ${colourOf(component)} ${muted ? "muted" : ""}`}>{component}</span>;
}

export function LineLink({ range }: { range: Range }) {
  const reveal = useReveal();
  const onClick = (event: Event) => {
    event.stopPropagation();
    reveal(range);
  };
  return (
    <button class="link" onClick={onClick}>
      line {lineOf(range)}
    </button>
  );
}

/** A scrolling box that brings what is selected into view, and leaves the page where it is. */
export function Frame(props: { selection: unknown; children: ComponentChildren }) {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const frame = ref.current;
    const item = frame?.querySelector(".is-selected")?.getBoundingClientRect();
    if (!frame || !item) return;
    const view = frame.getBoundingClientRect();
    frame.scrollLeft += shift(item.left - view.left, item.right - view.right);
    frame.scrollTop += shift(item.top - view.top, item.bottom - view.bottom);
  }, [props.selection]);
  return (
    <div class="frame" ref={ref}>
      {props.children}
    </div>
  );
}

/** The least scroll that shows an item, given how far its ends are past those of the view. */
function shift(start: number, end: number): number {
  return Math.min(start, Math.max(0, end));
}

export function Notice({ children }: { children: ComponentChildren }) {
  return (
    <p class="notice" role="status">
      {children}
    </p>
  );
}
