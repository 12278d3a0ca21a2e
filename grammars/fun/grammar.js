// `fun`. One rule settles every ambiguity: the phrase being read goes on as long as it can.

const MODES = ["value", "reference", "name", "need"];
const BASE_TYPES = ["integer", "bool", "nothing"];
const PRIMITIVES = ["list", "cons", "car", "cdr", "lock", "null?", "zero?", "even?", "number?"];
const CONSTANTS = ["true", "false", "emptylist", "emptyList"];
const UNITS = [
  ...["meter", "kilometer", "foot", "yard", "mile"],
  ...["second", "minute", "hour"],
  ...["gram", "kilogram", "celsius", "fahrenheit", "newton", "noUnit"],
];
const KEYWORDS = [
  ...["let", "letrec", "in", "proc", "if", "then", "else", "set", "while", "for", "to", "do"],
  ...["try", "catch", "throw", "spawn", "acquire", "release", "not", "and", "or", "equals"],
];

export const PRECEDENCE = { open: -1, or: 1, and: 2, not: 3, comparison: 4, sum: 5, product: 6, prefix: 7 };

export const separated = (item, separator) => seq(item, repeat(seq(separator, item)));
export const bracketed = (item) => seq("(", optional(separated(item, ",")), ")");
const openForm = (...parts) => prec.right(PRECEDENCE.open, seq(...parts));

function binary(operand) {
  const level = (precedence, ...operators) =>
    prec.left(
      precedence,
      seq(field("left", operand), field("operator", choice(...operators)), field("right", operand)),
    );
  return choice(
    level(PRECEDENCE.or, "or"),
    level(PRECEDENCE.and, "and"),
    level(PRECEDENCE.comparison, "equals", "==", "!=", "<", "<=", ">", ">="),
    level(PRECEDENCE.sum, "+", "-"),
    level(PRECEDENCE.product, "*", "/"),
  );
}

export function prefix(operand, notPrecedence = PRECEDENCE.not) {
  const level = (precedence, ...operators) =>
    prec(precedence, seq(field("operator", choice(...operators)), field("operand", operand)));
  return choice(level(notPrecedence, "not"), level(PRECEDENCE.prefix, "-", "throw", "acquire", "release"));
}

export default grammar({
  name: "fun",
  word: ($) => $.word,
  extras: ($) => [/\s/, $.comment],
  reserved: {
    global: () => [...KEYWORDS, ...CONSTANTS, ...PRIMITIVES.filter((word) => !word.endsWith("?"))],
  },

  rules: {
    program: ($) => field("body", $._expression),
    _expression: ($) =>
      choice(
        $.binary,
        $.prefix,
        $.let_in,
        $.procedure,
        $.conditional,
        $.assignment,
        $._loop,
        $.try_catch,
        $.thread,
        $._callee,
      ),
    _loop: ($) => choice($.while_loop, $.for_loop, $.counting_loop),

    binary: ($) => binary($._expression),
    prefix: ($) => prefix($._expression),
    let_in: ($) =>
      openForm(
        field("keyword", choice("let", "letrec", "let*")),
        separated($._binding, ","),
        "in",
        field("body", $._expression),
      ),
    procedure: ($) =>
      openForm("proc", bracketed(field("parameter", $.parameter)), field("body", $._expression)),
    conditional: ($) =>
      openForm(
        seq("if", field("test", $._expression)),
        seq("then", field("then", $._expression)),
        seq("else", field("else", $._expression)),
      ),
    assignment: ($) => openForm("set", field("target", $.identifier), "=", field("value", $._expression)),
    while_loop: ($) => openForm("while", field("test", $.test), field("body", $._expression)),
    for_loop: ($) =>
      openForm(
        "for",
        seq(
          "(",
          field("start", $._expression),
          ";",
          field("test", $._expression),
          ";",
          field("step", $._expression),
          ")",
        ),
        field("body", $._expression),
      ),
    counting_loop: ($) =>
      openForm(
        seq("for", field("binder", $.identifier), ":=", field("start", $._expression)),
        seq("to", field("bound", $._expression)),
        seq("do", field("body", $._expression)),
      ),
    try_catch: ($) => openForm("try", field("body", $._expression), "catch", field("handler", $._expression)),
    thread: ($) => openForm("spawn", field("body", $._expression)),

    _callee: ($) => choice($.call, $._atom, $.brackets),
    call: ($) => seq(field("callee", $._callee), choice($._arguments, field("argument", $._atom))),
    _arguments: ($) => bracketed(field("argument", $._expression)),

    // A loop's test has no juxtaposed call and no open form, so it ends where its body begins.
    test: ($) => openForm(field("body", $._test)),
    _test: ($) =>
      prec.right(choice(alias($.test_binary, $.binary), alias($.test_prefix, $.prefix), $._test_callee)),
    test_binary: ($) => binary($._test),
    test_prefix: ($) => prefix($._test),
    _test_callee: ($) => choice(alias($.test_call, $.call), $._atom, $.brackets),
    test_call: ($) => seq(field("callee", $._test_callee), $._arguments),

    _atom: ($) => choice($.number, $.identifier, $.constant, $.primitive, $.block),
    brackets: ($) => seq("(", field("body", $._expression), ")"),
    constant: () => choice(...CONSTANTS),
    primitive: ($) => seq(field("operator", choice(...PRIMITIVES)), $._arguments),
    block: ($) => seq("{", separated(field("part", $._expression), ";"), "}"),

    number: ($) => seq(field("digits", $.digits), optional(seq(":", field("unit", $.unit)))),
    unit: ($) => prec.right(repeat1(field("factor", $.power))),
    power: ($) =>
      seq(
        choice(field("base", $.unit_name), seq("(", field("base", $.unit), ")")),
        repeat(seq("^", field("exponent", $.exponent))),
      ),
    unit_name: () => choice(...UNITS),
    exponent: ($) => seq(optional(field("minus", "-")), field("digits", $.digits)),

    _binding: ($) => choice(field("binding", $.binding), seq("(", $._binding, ")")),
    binding: ($) =>
      seq(
        optional(field("type", $._type)),
        field("binder", $.identifier),
        "=",
        field("value", $._expression),
      ),
    parameter: ($) =>
      seq(
        optional(field("type", $._type_atom)),
        optional(field("mode", $.mode)),
        field("binder", $.identifier),
      ),
    mode: () => choice(...MODES, "value-result"),

    _type: ($) => choice($._type_atom, $.function_type),
    function_type: ($) =>
      seq(separated(field("parameter", $._type_atom), "*"), "->", field("result", $._type)),
    _type_atom: ($) => choice($.base_type, $.list_type, $.type_brackets),
    base_type: () => choice(...BASE_TYPES, "lock"),
    list_type: ($) => seq("list", "(", field("item", $._type), ")"),
    type_brackets: ($) => seq("(", field("body", $._type), ")"),

    identifier: ($) => choice($.word, $.quoted_word, ...MODES, ...BASE_TYPES),
    word: () => /[A-Za-z][A-Za-z0-9_]*/,
    quoted_word: () => /'[A-Za-z][A-Za-z0-9_]*/,
    digits: () => /[0-9]+/,
    comment: () => token(seq(choice("---", "***"), /.*/)),
  },
});
