// Expands each of $TRIGGERS in the snippet file that is given, with VS Code's own parser.
import { readFileSync, writeFileSync } from "node:fs";
import { SnippetParser, Text } from "./node_modules/monaco-editor-core/esm/vs/editor/contrib/snippet/browser/snippetParser.js";

const snippets = Object.values(JSON.parse(readFileSync(process.argv[2], "utf8")));
const expand = (trigger) => {
  const { body } = snippets.find(({ prefix, scope }) => prefix === trigger && scope === "rust");
  const parsed = new SnippetParser().parse(body.join("\n"));
  if (!parsed.children.every((part) => part instanceof Text)) {
    throw new Error(`${trigger} has a placeholder or a variable`);
  }
  return `${parsed}\n`;
};
writeFileSync("expanded.rs", process.env.TRIGGERS.split(" ").map(expand).join(""));
