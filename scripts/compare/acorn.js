// Usage: node acorn.js FOLDER-OF-ACORN FILE...
//
// Lists the tokens that acorn's parser reads in each file, in the terms of examples/javascript.rs.
// examples.py has the format.

const fs = require("node:fs");

/** @typedef {import("acorn").Token & { value?: unknown }} Token */

const [folder, ...paths] = process.argv.slice(2);
/** @type {typeof import("acorn")} */
const acorn = require(folder);
const types = acorn.tokTypes;

const RESERVED = new Set([...Object.keys(acorn.keywordTypes), "await", "enum", "yield"]);
const NAMES = new Map([
  [types.privateId, "PrivateName"],
  [types.string, "String"],
  [types.regexp, "Regex"],
  [types.backQuote, "Backtick"],
  [types.template, "TemplateText"],
  [types.invalidTemplate, "TemplateText"],
]);

/**
 * @param {string} text
 * @returns {Token[] | undefined} Nothing if the text is neither a script nor a module.
 */
function parse(text) {
  for (const sourceType of /** @type {const} */ (["script", "module"])) {
    /** @type {Token[]} */
    const onToken = [];
    try {
      acorn.parse(text, { ecmaVersion: "latest", sourceType, allowReturnOutsideFunction: true, onToken });
      return onToken;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
}

/**
 * @param {Token} token
 * @param {string} spelling
 * @param {Token | undefined} previous
 * @returns {string}
 */
function name(token, spelling, previous) {
  if (token.type === types.name || token.type.keyword) {
    const isProperty = previous?.type === types.dot || previous?.type === types.questionDot;
    return RESERVED.has(spelling) && !isProperty ? "Keyword" : "Name";
  }
  if (token.type === types.num) return typeof token.value === "bigint" ? "BigInt" : "Number";
  return NAMES.get(token.type) ?? "Punctuator";
}

/**
 * @param {string} text
 * @returns {string}
 */
function listing(text) {
  const tokens = parse(text)?.filter((token) => token.start < token.end);
  // acorn counts in UTF-16, and the example in bytes.
  let [units, bytes] = [0, 0];
  /** @type {(place: number) => number} */
  const advance = (place) => {
    bytes += Buffer.byteLength(text.slice(units, place));
    units = place;
    return bytes;
  };
  const lines = tokens?.map((token, index) => {
    const kind = name(token, text.slice(token.start, token.end), tokens[index - 1]);
    return `${kind} ${advance(token.start)}..${advance(token.end)}\n`;
  });
  return lines?.join("") ?? "invalid";
}

for (const path of paths) process.stdout.write(`${listing(fs.readFileSync(path, "utf8"))}\0`);
