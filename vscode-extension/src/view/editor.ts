/** The view's line to the extension. */

import { createContext } from "preact";
import { useContext, useLayoutEffect } from "preact/hooks";

import type { FromView, ToView } from "../messages";
import type { Range } from "../protocol";

export const Editor = createContext<(message: FromView) => void>(() => undefined);

export function useReveal(): (range: Range) => void {
  const post = useContext(Editor);
  return (range) => post({ type: "reveal", range });
}

export function useMessages(receive: (message: ToView) => void): void {
  useLayoutEffect(() => {
    const listener = (event: MessageEvent<ToView>) => receive(event.data);
    window.addEventListener("message", listener);
    return () => window.removeEventListener("message", listener);
  });
}
