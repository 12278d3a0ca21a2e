// Chapter 1's automata, counter machines, grammars and nets: lines of words and signs. Any character
// may be a symbol of an automaton or a grammar, so the first line decides what a later one means.

export default grammar({
  name: "plotkin_systems",
  extras: ($) => [/[ \t\r]/, $.comment],

  rules: {
    system: ($) => seq(repeat(seq(optional($.line), "\n")), optional($.line)),
    line: ($) => repeat1(choice($.word, "->", "→", ":", "/", "-")),
    word: () => /[^ \t\r\n:/→-]+(-[^ \t\r\n:/→>-]+)*/,
    comment: () => /--[^\n]*/,
  },
});
