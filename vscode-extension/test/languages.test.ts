/** Highlighting, with the engine that VS Code uses, and indentation. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry } from "vscode-textmate";

const read = (name: string) => JSON.parse(readFileSync(`languages/${name}.json`, "utf8"));

const registry = new Registry({
  onigLib: loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm")).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar: async (scope) => read(`${scope.replace("source.", "")}.tmLanguage`),
});

for (const [language, line, word, scope] of [
  ["prob", "spec drains: G F q == 0;", "drains", "entity.name.function"],
  ["prob", "spec drains: G F q == 0;", "F", "keyword.control.temporal"],
  ["prob", "spec G X > 0;", "X", "variable"],
  ["prob", "spec G (p > 0 -> X q > 0);", "X", "keyword.control.temporal"],
  ["prob", "spec F x > 0; G := 1", "G", "variable"],
  ["prob", "x := uniform_int(0, 3)", "uniform_int", "support.function"],
  ["prob", "min := min + 1", "min", "variable"],
  ["prob", "if x > 0 then break fi", "break", "keyword.control"],
  ["prob", "break := 1", "break", "variable"],
  ["prob", "done: skip", "done", "entity.name.type.label"],
  ["prob", "x := choice(p: 1, 1/2: 0)", "p", "variable"],
  ["prob", "größe := 0.25", "größe", "variable"],
  ["prob", "x := 1 // while", "// while", "comment"],
  ["t2", "FROM: 12; assume(x > 0);", "12", "entity.name.type.location"],
  ["t2", "FROM: 12; assume(x > 0);", "0", "constant.numeric"],
] as const) {
  test(`in "${line}", ${word} is ${scope}`, async () => {
    const grammar = await registry.loadGrammar(`source.${language}`);
    const { tokens } = grammar!.tokenizeLine(line, INITIAL);
    const token = tokens.find((it) => line.slice(it.startIndex, it.endIndex) === word);
    assert.equal(token?.scopes.at(-1)?.slice(0, scope.length), scope);
  });
}

for (const [line, opens, closes] of [
  ["while x > 0 do # a comment", true, false],
  ["  elif x > 0 then", true, true],
  ["if x > 0 then skip fi", false, false],
  ["x := 1 # and then", false, false],
  ["  od;", false, true],
  ["  odd := todo", false, false],
] as const) {
  test(`"${line}" is indented as the formatter would`, () => {
    const rules = read("prob.configuration").indentationRules;
    assert.equal(new RegExp(rules.increaseIndentPattern).test(line), opens);
    assert.equal(new RegExp(rules.decreaseIndentPattern).test(line), closes);
  });
}
