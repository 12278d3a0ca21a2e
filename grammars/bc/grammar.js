// `bc`, the course project: statements are expressions, and assignment binds tighter than comparison.

const KEYWORDS = "var define if else while for break continue return halt read print".split(" ");
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const ASSIGNMENTS = [
  ...["", "+", "-", "*", "/", "%", "^", "&&", "||"].map((operator) => `${operator}=`),
  ...COMPARISONS.map((operator) => `(${operator})=`),
];

const PRECEDENCE = {
  open: -1,
  or: 2,
  and: 3,
  not: 4,
  comparison: 5,
  assignment: 6,
  sum: 7,
  product: 8,
  power: 9,
  unary: 10,
};

const separated = (item, separator) => seq(item, repeat(seq(separator, item)));
const openForm = (...parts) => prec.right(PRECEDENCE.open, seq(...parts));

export default grammar({
  name: "bc",
  word: ($) => $.word,
  extras: ($) => [/\s/, $.comment],
  reserved: { global: () => KEYWORDS },

  rules: {
    program: ($) => $._items,
    _items: ($) =>
      seq(separated(field("item", choice($.declaration, $.definition, $._expression)), ";"), optional(";")),
    declaration: ($) => seq("var", separated(field("binder", $.identifier), ",")),
    definition: ($) =>
      seq(
        seq("define", field("function", $.identifier)),
        seq("(", optional(separated(field("binder", $.identifier), ",")), ")"),
        field("body", $._expression),
      ),

    _expression: ($) => choice($._operand, $._operation, $._statement),
    _operand: ($) => choice($.number, $.identifier, $.brackets, $.block, $.call, $.input),
    _operation: ($) => choice($.binary, $.prefix, $.assignment, $.increment),
    _statement: ($) => choice($.conditional, $.while_loop, $.for_loop, $.jump, $.result, $.output),

    brackets: ($) => seq("(", field("body", $._expression), ")"),
    block: ($) => seq("{", $._items, "}"),
    call: ($) =>
      seq(
        field("callee", $.identifier),
        "(",
        optional(separated(field("argument", $._expression), ",")),
        ")",
      ),
    input: () => seq("read", "(", ")"),

    binary: ($) => {
      const infix = (...operators) =>
        seq(
          field("left", $._expression),
          field("operator", choice(...operators)),
          field("right", $._expression),
        );
      return choice(
        prec.left(PRECEDENCE.or, infix("||")),
        prec.left(PRECEDENCE.and, infix("&&")),
        prec.left(PRECEDENCE.comparison, infix(...COMPARISONS)),
        prec.left(PRECEDENCE.sum, infix("+", "-")),
        prec.left(PRECEDENCE.product, infix("*", "/", "%")),
        prec.right(PRECEDENCE.power, infix("^")),
      );
    },
    prefix: ($) =>
      choice(
        prec(PRECEDENCE.not, seq(field("operator", "!"), field("operand", $._expression))),
        prec(PRECEDENCE.unary, seq(field("operator", "-"), field("operand", $._expression))),
      ),
    assignment: ($) =>
      prec.right(
        PRECEDENCE.assignment,
        seq(
          field("target", $.identifier),
          field("operator", choice(...ASSIGNMENTS)),
          field("value", $._expression),
        ),
      ),
    increment: ($) =>
      choice(
        seq(field("before", choice("++", "--")), field("target", $.identifier)),
        seq(field("target", $.identifier), field("after", choice("++", "--"))),
      ),

    conditional: ($) =>
      openForm(
        seq("if", "(", field("test", $._expression), ")"),
        field("then", $._expression),
        optional(seq("else", field("else", $._expression))),
      ),
    while_loop: ($) =>
      openForm("while", "(", field("test", $._expression), ")", field("body", $._expression)),
    for_loop: ($) => {
      const part = (name) => optional(field(name, $._expression));
      return openForm(
        "for",
        "(",
        part("start"),
        ";",
        part("test"),
        ";",
        part("step"),
        ")",
        field("body", $._expression),
      );
    },
    jump: () => choice("break", "continue", "halt"),
    result: ($) => seq("return", "(", field("value", $._expression), ")"),
    output: ($) => seq("print", "(", separated(field("argument", $._expression), ","), ")"),

    number: ($) => seq(field("numerator", $.digits), optional(field("denominator", $.denominator))),
    digits: () => /[0-9]+/,
    // Only with no space on either side is a slash part of the number.
    denominator: () => token.immediate(/\/[0-9]+/),
    identifier: ($) => choice($.word, $.quoted_word),
    word: () => /[A-Za-z][A-Za-z0-9_]*/,
    quoted_word: () => /'[A-Za-z][A-Za-z0-9_]*/,
    comment: () => token(seq(choice("---", "***"), /.*/)),
  },
});
