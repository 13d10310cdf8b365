/** The HTML of the proof view. It holds no data: all of that arrives in messages. */

import { randomBytes } from "node:crypto";

export function page(assets: string, cspSource: string): string {
  const nonce = randomBytes(16).toString("hex");
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `img-src ${cspSource}`,
    `style-src ${cspSource}`,
    `script-src 'nonce-${nonce}'`,
  ].join("; ");
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>Proof</title>
    <link rel="stylesheet" href="${assets}/style.css" />
  </head>
  <body>
    <div id="app"></div>
    <script nonce="${nonce}" src="${assets}/view.js"></script>
  </body>
</html>`;
}
