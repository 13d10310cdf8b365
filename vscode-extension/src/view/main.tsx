import { render } from "preact";

import { App } from "./App";
import { Editor } from "./editor";

const api = acquireVsCodeApi();

render(
  <Editor.Provider value={(message) => api.postMessage(message)}>
    <App />
  </Editor.Provider>,
  document.getElementById("app")!,
);
