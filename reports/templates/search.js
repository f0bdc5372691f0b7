"use strict";
// Finds words, values and symbols in the text of the page. report.js decides what to do with a match.

const LOOKALIKES = { "ϕ": "φ", "ø": "φ", "Ø": "φ", "⌀": "φ", "∅": "φ", "µ": "μ", "−": "-", "–": "-", "’": "'", "′": "'", "⋅": "·", "\u00a0": " " };
// A keyboard has no Greek letters.
const GREEK = Object.entries({
  "α": "alfa|alpha", "β": "beta", "γ": "gamm?a", "δ": "delta", "ε": "epsilon", "η": "eta", "θ": "th?eta", "λ": "lambda",
  "ν": "nu", "ρ": "rho", "σ": "sigma", "τ": "tau", "φ": "phi", "ψ": "psi",
});
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LETTER = /\p{L}/u;
const DIGIT = /\d/;
// Subscripts that plain text joins to a symbol, as in Asw. A word would go on with a vowel.
const JOINED = /^(?:[^\P{L}aeiou]+|min|max|ef|nec|calc|adot|inf|sus?p|pele|lim|tot)?(?!\p{L})/iu;
// What follows "As" where it is the Portuguese article or the English conjunction.
const AFTER_ARTICLE = /^ +(?:\d+ +)?(?:(?![dn][ao]s\b|pel[ao]s\b|mais\b|menos\b|vezes\b)\p{L}{2,}s|que|quatro|cinco|sete|oito|nove|dez|NBR|a result|the|in|it|written|printed)(?![\p{L}_]| *[=≥≤<>])/iu;

// Without accents, character for character, so that a match can be found again in the page.
const unaccented = (text) => text.replace(/[^\0-\x7f]/g, (sign) => LOOKALIKES[sign] ?? sign.normalize("NFD")[0]);

// The text under `root`, with `_` and `}` around a subscript and `^` before an exponent, and where each node starts.
function searchable(root) {
  const nodes = [];
  let text = "";
  const read = (node, inSubscript) => {
    if (node.nodeType === Node.TEXT_NODE) {
      nodes.push({ node, start: text.length });
      text += unaccented(node.data).replace(/\s/g, inSubscript ? "_" : " ");
    } else if (node.nodeType === Node.ELEMENT_NODE && !node.matches("dt, [data-unsearched]")) {
      const isInline = node.matches("mark, span:not([class], .fraction > *)");
      const [before, after] = isInline ? ["", ""] : ({ SUB: "_}", SUP: "^\n" }[node.tagName] ?? "\n\n");
      text += before;
      for (const child of (node.content ?? node).childNodes) read(child, inSubscript || node.tagName === "SUB");
      text += after;
    }
  };
  read(root, false);
  return { text, nodes };
}

// The marks inside a symbol are optional, and either decimal mark stands for the other.
function spelling(term) {
  const signs = [...term.matchAll(/([_,.·^]*)([^_,.·^])/gu)];
  const parts = signs.map(({ 1: mark, 2: sign, index }, at) => {
    const literal = sign.replace(/[\\$*+?()[\]{}|/]/, "\\$&");
    if (!at) return literal;
    const last = signs[at - 1][2];
    if (!DIGIT.test(last) || !DIGIT.test(sign)) {
      const either = DIGIT.test(sign) ? `[${sign}${RAISED[sign]}]` : literal;
      const between = mark ? "[_},.·^]" : DIGIT.test(sign) ? "[_},^]" : "[_},.]";
      return `(?:${between}|, (?=\\p{L}{1,3} *=))*${either}`;
    }
    if (!mark) return `(?:\\.(?=\\d{3}(?!\\d)))?${literal}`;
    if (!/^[,.]$/.test(mark)) return `(?:[_·^]${literal}|${RAISED[sign]})`;
    return (/^\.\d{3}(?!\d)/.test(term.slice(index)) ? "[,.]?" : "[,.]") + literal;
  });
  return parts.join("");
}

// Whether two letters are a symbol or the start of one, as in AsTrt, and not the start of a word.
function opensSymbol({ 0: found, index, input }) {
  const after = input.slice(index + found.length, index + 20);
  return found.includes("_") || JOINED.test(after) || /^\p{Ll}\p{Lu}/u.test(found.at(-1) + after);
}

function isArticle(match, alone) {
  const after = match.input.slice(match.index + match[0].length, match.index + 60);
  if (/^[aeo]$/i.test(match[0])) return alone && /^ +[\p{L}\d]/u.test(after);
  if (match[0] === "as") return /^ +[\p{L}\d“"]/u.test(after) && !/^ +[\p{L}.]+ *=/u.test(after);
  return /^as$/i.test(match[0]) && AFTER_ARTICLE.test(after);
}

// A function from a text to the matches of one term in it. `texts` tells whether a short term is a symbol here.
function finder(term, texts, alone) {
  const body = spelling(term);
  const start = DIGIT.test(term[0]) ? "(?<!\\d|\\d[,.])" : LETTER.test(term[0]) ? "(?<![a-z])" : "";
  const [letter, name] = GREEK.find(([, name]) => new RegExp(`^(?:${name})`, "i").test(term)) ?? [];
  const greek = letter ? `|${spelling(term.replace(new RegExp(name, "i"), letter))}` : "";
  const beginning = new RegExp(`${start}(?:${body}${greek})`, "giu");
  const bare = term.replace(/[_,.]/g, "");
  if (/^[a-z]{1,2}\d*$/i.test(bare)) {
    const ending = (end) => {
      const pattern = new RegExp(`(?<![a-z_]|\\p{L},)${body}${end}`, "giu");
      return (text) => [...text.matchAll(pattern)].filter((match) => !isArticle(match, alone));
    };
    const isPair = /^\D\D$/.test(bare);
    const exact = ending(isPair ? "(?!\\p{L})" : bare[1] ? "(?!\\d)" : "(?![\\p{L}\\d])");
    if (/^as$/i.test(bare) || texts.some((text) => exact(text).length)) {
      const starts = ending("");
      return isPair ? (text) => starts(text).filter(opensSymbol) : exact;
    }
  }
  return (text) => [...text.matchAll(beginning)];
}

// A function from a text to its matches, or to null unless it has every term or else the phrase as typed.
function searchFor(query, texts) {
  const typed = unaccented(query.normalize("NFC")).replace(/[⁰¹²³⁴-⁹]+/g, (raised) => `^${raised.normalize("NFKC")}`);
  const terms = typed.replace(/[{}"“”]/g, "").split(/\s+/).filter(spelling);
  const finders = terms.map((term) => finder(term, texts, terms.length === 1));
  const phrase = terms.length > 1 && new RegExp(`(?<![\\p{L}\\d])${terms.map(spelling).join("\\W+")}`, "giu");
  return (text) => {
    const found = finders.map((find) => find(text));
    if (found.every((matches) => matches.length)) return found.flat();
    // Only the phrase finds "as cargas", whose first word is no symbol.
    const whole = phrase && terms.some((term) => /^as$/i.test(term)) ? [...text.matchAll(phrase)] : [];
    return whole.length ? whole : null;
  };
}

// The stretches of the page that hold these matches. A match in a picture has none.
function rangesOf(matches, { nodes }) {
  return matches.flatMap(({ 0: found, index }) => {
    const first = nodes.findLast(({ start }) => start <= index);
    const last = nodes.findLast(({ start }) => start < index + found.length);
    if (!first?.node.isConnected || !last.node.isConnected) return [];
    const range = new Range();
    range.setStart(first.node, Math.min(index - first.start, first.node.length));
    range.setEnd(last.node, Math.min(index + found.length - last.start, last.node.length));
    return [range];
  });
}
