// `oo`: the expressions of `fun`, with classes, its own types, and a `not` that binds tightly.

import fun, { bracketed, PRECEDENCE, prefix, separated } from "../fun/grammar.js";

// Words that only `fun` reserves stay free for classes, fields and methods: `class car`, `method release()`.
const RESERVED = [
  ...["class", "extends", "abstract", "abstractmethod", "field", "method", "main"],
  ...["self", "new", "send", "super", "instanceof", "cast", "true", "false"],
  ...["let", "letrec", "in", "proc", "if", "then", "else", "set", "while", "not", "and", "equals"],
];

export default grammar(fun, {
  name: "oo",
  reserved: { global: () => RESERVED },

  rules: {
    program: ($) =>
      seq(optional(seq(repeat(field("class", $.class_declaration)), "main")), field("body", $._expression)),
    class_declaration: ($) =>
      seq(
        optional(field("abstract", "abstract")),
        seq("class", field("class", $.identifier), "extends", field("parent", $.identifier)),
        repeat(field("field", $.field_declaration)),
        repeat(field("method", $.method_declaration)),
      ),
    field_declaration: ($) =>
      seq("field", optional(field("type", $.object_type)), field("binder", $.identifier)),
    method_declaration: ($) => {
      const heading = seq(field("method", $.identifier), bracketed(field("parameter", $.parameter)));
      return choice(
        seq("method", optional(field("type", $.object_type)), heading, field("body", $._expression)),
        seq(choice(seq("abstract", "method"), "abstractmethod"), field("type", $.object_type), heading),
      );
    },

    prefix: ($) => prefix($._expression, PRECEDENCE.prefix),
    test_prefix: ($) => prefix($._test, PRECEDENCE.prefix),
    // `car`, `cdr`, `cons` and `lock` are names here, and primitives wherever nothing binds them.
    primitive: ($) =>
      seq(field("operator", choice("list", "null?", "zero?", "even?", "number?")), $._arguments),

    _atom: ($, inherited) =>
      choice(inherited, $.this, $.creation, $.message, $.super_message, $.instance_test, $.conversion),
    this: () => "self",
    creation: ($) => seq("new", field("class", $.identifier), $._arguments),
    message: ($) =>
      seq("send", field("receiver", $._test_callee), field("method", $.identifier), $._arguments),
    super_message: ($) => seq("super", field("method", $.identifier), $._arguments),
    instance_test: ($) => seq("instanceof", field("receiver", $._test_callee), field("class", $.identifier)),
    conversion: ($) => seq("cast", field("receiver", $._test_callee), field("class", $.identifier)),

    binding: ($) =>
      seq(
        optional(field("type", $.object_type)),
        field("binder", $.identifier),
        "=",
        field("value", $._expression),
      ),
    // In `proc(name x)` the first word is a mode unless a class has that name; lowering decides.
    parameter: ($) =>
      choice(
        seq(
          optional(field("type", $.object_type)),
          optional(field("mode", "value-result")),
          field("binder", $.identifier),
        ),
        seq(field("type", $.object_type), field("mode", $.identifier), field("binder", $.identifier)),
      ),

    object_type: ($) => field("body", $._type),
    _type: ($) => choice($._factor, $.function_type),
    _factor: ($) => choice($._type_atom, $.product_type),
    product_type: ($) => seq($._type_atom, "*'", separated($._type_atom, "*'")),
    function_type: ($) => seq(field("parameter", $._factor), "->", field("result", $._type)),
    _type_atom: ($) => choice($.identifier, $.list_type, $.type_brackets),
    list_type: ($) => seq("list'", "(", field("item", $._type), ")"),

    identifier: ($) => choice($.word, $.quoted_word),
  },
  // After `abstract`, only the next word tells a method of this class from the next class.
  conflicts: ($) => [[$.class_declaration]],
});
