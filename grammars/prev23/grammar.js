// PREV'23. The operands of a comparison are a narrower kind of expression, so comparisons do not chain.

import { ATOMIC_TYPES, CONSTANTS, extras, tokens, WORDS } from "./lexical.js";

const PRECEDENCE = { or: 1, and: 2, sum: 3, product: 4, prefix: 5, postfix: 6 };

const separated = (item, separator) => seq(item, repeat(seq(separator, item)));
const bracketed = (item) => seq("(", optional(separated(item, ",")), ")");
const group = (keyword, declaration) => seq(keyword, separated(field("item", declaration), ","), ";");
const typed = ($, sign) => seq(field("binder", $.identifier), sign, field("type", $._type));
const infix = (operand, ...operators) =>
  seq(field("left", operand), field("operator", choice(...operators)), field("right", operand));
const postfix = ($, ...parts) => prec(PRECEDENCE.postfix, seq(field("operand", $._operand), ...parts));

export default grammar({
  name: "prev23",
  word: ($) => $.identifier,
  extras,
  reserved: { global: () => WORDS },

  rules: {
    program: ($) => repeat1(field("group", $.group)),
    group: ($) => choice(group("typ", $.synonym), group("var", $.variable), group("fun", $.function)),
    synonym: ($) => typed($, "="),
    variable: ($) => typed($, ":"),
    parameter: ($) => typed($, ":"),
    component: ($) => typed($, ":"),
    function: ($) =>
      seq(
        field("binder", $.identifier),
        bracketed(field("item", $.parameter)),
        seq(":", field("type", $._type)),
        optional(seq("=", field("body", $._statement))),
      ),

    _type: ($) =>
      choice($.atomic_type, $.type_name, $.array_type, $.pointer_type, $.record_type, $.type_brackets),
    atomic_type: () => choice(...ATOMIC_TYPES),
    type_name: ($) => $.identifier,
    array_type: ($) => seq("[", field("length", $._expression), "]", field("type", $._type)),
    pointer_type: ($) => seq("^", field("type", $._type)),
    record_type: ($) => seq("{", separated(field("item", $.component), ","), "}"),
    type_brackets: ($) => seq("(", field("type", $._type), ")"),

    _statement: ($) => choice($._expression, $.assignment, $.conditional, $.loop, $.let_in, $.block),
    assignment: ($) => infix($._expression, "="),
    conditional: ($) =>
      prec.right(
        seq(
          seq("if", field("test", $._expression)),
          seq("then", field("body", $._statement)),
          optional(seq("else", field("otherwise", $._statement))),
        ),
      ),
    loop: ($) => seq("while", field("test", $._expression), "do", field("body", $._statement)),
    let_in: ($) => seq("let", repeat1(field("group", $.group)), "in", field("body", $._statement)),
    block: ($) => seq("{", separated(field("item", $._statement), ";"), "}"),

    _expression: ($) => choice($._operand, $.comparison, $.logical),
    logical: ($) =>
      choice(
        prec.left(PRECEDENCE.or, infix($._expression, "|")),
        prec.left(PRECEDENCE.and, infix($._expression, "&")),
      ),
    comparison: ($) => infix($._operand, "==", "!=", "<", ">", "<=", ">="),

    _operand: ($) =>
      choice(
        ...[$.constant, $.integer, $.character, $.string, $.identifier, $.call],
        ...[$.arithmetic, $.prefix, $.index, $.dereference, $.select],
        ...[$.brackets, $.cast, $.allocation, $.release],
      ),
    arithmetic: ($) =>
      choice(
        prec.left(PRECEDENCE.sum, infix($._operand, "+", "-")),
        prec.left(PRECEDENCE.product, infix($._operand, "*", "/", "%")),
      ),
    prefix: ($) =>
      prec(
        PRECEDENCE.prefix,
        seq(field("operator", choice("!", "+", "-", "^")), field("operand", $._operand)),
      ),
    index: ($) => postfix($, "[", field("index", $._expression), "]"),
    dereference: ($) => postfix($, "^"),
    select: ($) => postfix($, ".", field("name", $.identifier)),
    call: ($) => seq(field("name", $.identifier), bracketed(field("item", $._expression))),
    brackets: ($) => seq("(", field("operand", $._expression), ")"),
    cast: ($) => seq("(", field("operand", $._expression), ":", field("type", $._type), ")"),
    allocation: ($) => seq("new", "(", field("type", $._type), ")"),
    release: ($) => seq("del", "(", field("operand", $._expression), ")"),
    constant: () => choice(...CONSTANTS),

    ...tokens,
  },
});
