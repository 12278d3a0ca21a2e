// `imp`. Conditions and integers are separate phrases, and an expression goes on as long as it can.

const KEYWORDS = [
  ...["skip", "if", "then", "else", "while", "for", "do", "until", "invariant"],
  ...["not", "and", "or", "equals", "true", "false"],
];
const COMPARISONS = ["equals", "==", "!=", "<", "<=", ">", ">=", "="];

const PRECEDENCE = { or: 1, and: 2, not: 3, sum: 4, product: 5, minus: 6, power: 7, factorial: 8 };

const infix = (operand, ...operators) =>
  seq(field("left", operand), field("operator", choice(...operators)), field("right", operand));
const prefix = (operator, operand) => seq(field("operator", operator), field("operand", operand));
const statement = ($) => field("statement", $._statement);
const terminated = ($) => repeat1(seq(statement($), optional(";")));
const separated = ($) => seq(statement($), repeat(seq(optional(";"), statement($))));
const test = ($) => field("test", $._condition);
const invariant = ($) => optional(seq("invariant", field("invariant", $._condition)));

export default grammar({
  name: "imp",
  word: ($) => $.word,
  extras: ($) => [/\s/, $.comment],
  reserved: { global: () => KEYWORDS },
  // `{x = 1}` is a block or an assertion; only the end of the text tells.
  conflicts: ($) => [[$.assignment, $._expression]],

  rules: {
    source: ($) => field("whole", choice($.program, $.triple)),
    program: ($) => seq(terminated($), field("result", $._expression)),
    triple: ($) =>
      seq(
        seq("{", field("precondition", $._condition), "}"),
        terminated($),
        seq("{", field("postcondition", $._condition), "}"),
      ),

    _statement: ($) =>
      choice($.skipping, $.assignment, $.block, $.conditional, $.while_loop, $.for_loop, $.do_loop),
    skipping: () => "skip",
    assignment: ($) => prec.right(seq(field("target", $.identifier), "=", field("value", $._expression))),
    block: ($) => choice(seq("{", separated($), "}"), seq("(", separated($), ")")),
    conditional: ($) =>
      seq("if", test($), "then", field("then", $._statement), "else", field("else", $._statement)),
    while_loop: ($) => seq("while", test($), invariant($), field("body", $._statement)),
    for_loop: ($) =>
      seq(
        "for",
        seq("(", field("start", $._statement), ";", test($), ";", field("step", $._statement), ")"),
        invariant($),
        field("body", $._statement),
      ),
    do_loop: ($) => seq("do", field("body", $._statement), "until", test($), invariant($)),

    _condition: ($) =>
      choice($.truth, $.connective, $.negation, $.comparison, $.property, $.condition_brackets),
    truth: () => choice("true", "false"),
    connective: ($) =>
      choice(
        prec.left(PRECEDENCE.or, infix($._condition, "or")),
        prec.left(PRECEDENCE.and, infix($._condition, "and")),
      ),
    negation: ($) => prec(PRECEDENCE.not, prefix("not", $._condition)),
    comparison: ($) => prec.right(infix($._expression, ...COMPARISONS)),
    property: ($) =>
      seq(field("operator", choice("zero?", "even?")), "(", field("operand", $._expression), ")"),
    condition_brackets: ($) => seq("(", field("body", $._condition), ")"),

    _expression: ($) => choice($.digits, $.identifier, $.arithmetic, $.minus, $.factorial, $.brackets),
    arithmetic: ($) =>
      choice(
        prec.left(PRECEDENCE.sum, infix($._expression, "+", "-")),
        prec.left(PRECEDENCE.product, infix($._expression, "*", "/")),
        prec.right(PRECEDENCE.power, infix($._expression, "^")),
      ),
    minus: ($) => prec(PRECEDENCE.minus, prefix("-", $._expression)),
    factorial: ($) =>
      prec(PRECEDENCE.factorial, seq(field("operand", $._expression), field("operator", "!"))),
    brackets: ($) => seq("(", field("body", $._expression), ")"),

    identifier: ($) => choice($.word, $.quoted_word),
    word: () => /[A-Za-z][A-Za-z0-9_]*/,
    quoted_word: () => /'[A-Za-z][A-Za-z0-9_]*/,
    digits: () => /[0-9]+/,
    comment: () => token(seq(choice("---", "***"), /.*/)),
  },
});
