import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

const keyword = /^(real|parameter|infected|disease_free|new_infections|index|at|when)(?=\s+[^\s=:'])/;
const builtIn = /^(exp|log|ln|log10|sqrt|abs|sinh?|cosh?|tanh?|atan|min|max|floor|ceil|lambertw|if|sum|table)(?=\s*\()/;
const name = /^[\p{L}_][\p{L}\p{N}\p{M}_]*/u;

/** Colours only. What a text means, and whether it is sound, the server says. */
const language = StreamLanguage.define({
  languageData: { commentTokens: { line: "#" } },
  token(stream) {
    if (stream.eatSpace()) return null;
    const before = stream.string.slice(0, stream.pos);
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(/^"[^"]*"/)) return "meta";
    if (/\s$/.test(before) && before.includes("=") && stream.match(/^\[[^[\],]*\p{L}[^[\],]*\]/u)) return "meta";
    if (stream.match(/^(\d+\.?\d*|\.\d+)([eE][+−-]?\d+)?/)) return "number";
    if (stream.match(/^(-+>|→)/) || stream.match(builtIn) || stream.match(/^(and|or|not)(?=\s)/)) return "keyword";
    if (/(^|;)\s*$/.test(before) && stream.match(keyword)) return "keyword";
    if (stream.match(name)) return /[=:]/.test(before.slice(before.lastIndexOf(";") + 1)) ? null : "def";
    stream.next();
    return "operator";
  },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, class: "comment" },
  { tag: tags.number, class: "number" },
  { tag: tags.meta, class: "unit" },
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.definition(tags.variableName), class: "defined" },
]);

export const highlighting = [language, syntaxHighlighting(colours)];
