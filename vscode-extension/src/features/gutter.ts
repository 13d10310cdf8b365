/** A mark beside each property and each loop. */

import * as vscode from "vscode";

import { MARKS, marksByLine } from "../marks";
import type { Services } from "./services";

export function gutter({ context, connection }: Services): vscode.Disposable[] {
  const decorations = MARKS.map((mark) => ({
    mark,
    type: vscode.window.createTextEditorDecorationType({
      gutterIconPath: vscode.Uri.joinPath(context.extensionUri, "media", "marks", `${mark}.svg`),
      gutterIconSize: "75%",
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    }),
  }));

  function draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const status = connection.statusOf(editor.document);
      const marks = status ? [...marksByLine(status)] : [];
      for (const { mark, type } of decorations) {
        const lines = marks.filter(([, other]) => other === mark);
        editor.setDecorations(
          type,
          lines.map(([line]) => new vscode.Range(line, 0, line, 0)),
        );
      }
    }
  }

  return [
    ...decorations.map(({ type }) => type),
    connection.onDidChange(draw),
    vscode.window.onDidChangeVisibleTextEditors(draw),
  ];
}
