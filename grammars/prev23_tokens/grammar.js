// Any sequence of PREV'23 tokens, so that a lexer can be compared on text that is no program.

import { extras, SYMBOLS, tokens, WORDS } from "../prev23/lexical.js";

export default grammar({
  name: "prev23_tokens",
  word: ($) => $.identifier,
  extras,
  rules: {
    tokens: ($) => repeat(choice($.identifier, $.integer, $.character, $.string, ...WORDS, ...SYMBOLS)),
    ...tokens,
  },
});
