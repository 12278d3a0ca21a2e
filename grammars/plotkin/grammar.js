// `plotkin`. Commands and declarations can start alike for any number of tokens, so both are items
// of one `sequence`, and the head of a function is a `call`; lowering tells them apart. What stays
// ambiguous is a whole program such as `x = 5`, and there the expression wins.

const MODES = ["const", "var", "loc", "name", "ref", "need", "text"];
const COPY_MODES = ["result", "valresult"];
const KEYWORDS = [
  ...["or", "mod", "tt", "ff", "true", "false", "if", "then", "else", "let", "in", "begin", "end"],
  ...["nil", "while", "do", "dispose", "initial", "and", "rec", "private", "within"],
  ...["function", "procedure", "module", "class", "proc", "int", "bool"],
];
const PRECEDENCE = { open: -1, or: 1, not: 2, comparison: 3, sum: 4, product: 5, and: 6, initial: 7 };

const separated = (item, separator) => seq(item, repeat(seq(separator, item)));
const bracketed = (item) => seq("(", optional(separated(item, ",")), ")");
const openForm = (...parts) => prec.right(PRECEDENCE.open, seq(...parts));
const infix = (precedence, operand, ...operators) =>
  prec.left(
    precedence,
    seq(field("left", operand), field("operator", choice(...operators)), field("right", operand)),
  );
const conditional = ($, branch) =>
  seq("if", field("condition", $._expression), "then", field("yes", branch), "else", field("no", branch));
const binder = ($) => field("binder", $.identifier);
const annotation = (type) => seq(":", field("type", type));
const markedFormal = ($, modes) =>
  seq(field("mode", choice(...modes)), binder($), optional(annotation($.base_type)));

export default grammar({
  name: "plotkin",
  word: ($) => $.identifier,
  extras: ($) => [/\s/, $.comment],
  reserved: { global: () => [...KEYWORDS, ...MODES, ...COPY_MODES] },
  conflicts: ($) => [
    [$._arithmetic, $.bare_formal],
    [$._arithmetic, $.function],
    [$._arithmetic, $._either],
  ],

  rules: {
    program: ($) => choice(prec.dynamic(1, field("expression", $._expression)), field("body", $.sequence)),

    _expression: ($) => choice($.disjunction, $.negation, $.comparison, $._arithmetic),
    disjunction: ($) => infix(PRECEDENCE.or, $._expression, "or"),
    negation: ($) => prec(PRECEDENCE.not, seq("~", field("operand", $._expression))),
    comparison: ($) => infix(PRECEDENCE.comparison, $._arithmetic, "=", "<>", "<", "<=", ">", ">="),
    _arithmetic: ($) =>
      choice(
        $.operation,
        $.numeral,
        $.truth,
        $.identifier,
        $.selection,
        $.call,
        $.parenthesized,
        $.conditional,
        $.let_in,
        $.begin_result,
      ),
    operation: ($) =>
      choice(
        infix(PRECEDENCE.sum, $._arithmetic, "+", "-"),
        infix(PRECEDENCE.product, $._arithmetic, "*", "/", "mod"),
      ),
    truth: () => choice("tt", "ff", "true", "false"),
    parenthesized: ($) => seq("(", field("body", $._expression), ")"),
    conditional: ($) => openForm(conditional($, $._expression)),
    let_in: ($) => openForm("let", field("head", $.definitions), "in", field("body", $._expression)),
    definitions: ($) => separated($._declaration, ";"),
    begin_result: ($) =>
      openForm("begin", field("head", $.sequence), "result", field("body", $._expression), optional("end")),

    selection: ($) =>
      seq(field("owner", choice($.identifier, $.selection, $.call)), ".", field("attribute", $.identifier)),
    call: ($) =>
      seq(
        field("callee", choice($.identifier, $.selection)),
        bracketed(field("argument", choice($._expression, $._parameter))),
      ),

    sequence: ($) => seq($._item, repeat(choice(seq(choice(";", "in"), $._item), $.begin_end))),
    _item: ($) => choice($._declaration, $._only_command),
    _either: ($) => choice($.nil, $.call, $.group),
    nil: () => "nil",
    group: ($) => seq("(", field("body", $.sequence), ")"),

    _command: ($) => choice($._either, $._only_command),
    _only_command: ($) => choice($.assignment, $.if_command, $.while_loop, $.disposal, $.begin_end),
    assignment: ($) =>
      seq(field("target", choice($.identifier, $.selection)), ":=", field("value", $._expression)),
    if_command: ($) => conditional($, $._command),
    while_loop: ($) => seq("while", field("condition", $._expression), "do", field("body", $._command)),
    disposal: ($) => seq("dispose", "(", field("target", $.identifier), ")"),
    begin_end: ($) => seq("begin", field("body", $.sequence), "end"),

    _declaration: ($) =>
      choice(
        $._either,
        $.simultaneous,
        $.initialized,
        $.definition,
        $.alias,
        $.recursive,
        $.private_within,
        $.function,
        $.procedure_declaration,
        $.module_declaration,
        $.class_declaration,
      ),
    simultaneous: ($) =>
      prec.right(PRECEDENCE.and, seq(field("left", $._declaration), "and", field("right", $._declaration))),
    initialized: ($) =>
      prec(
        PRECEDENCE.initial,
        seq(field("head", $._declaration), "initial", field("body", $.sequence), "end"),
      ),
    definition: ($) =>
      seq(
        separated(field("formal", choice($.bare_formal, $._formal)), ","),
        "=",
        separated(field("actual", $._expression), ","),
      ),
    alias: ($) => seq(binder($), "==", field("target", $.identifier)),
    recursive: ($) => openForm("rec", field("body", $._declaration)),
    private_within: ($) =>
      openForm("private", field("head", $.sequence), "within", field("body", $._declaration)),
    function: ($) =>
      seq(
        choice(field("head", $.call), seq("function", binder($), $._formals)),
        optional(annotation($.base_type)),
        "=",
        field("body", $._expression),
      ),
    procedure_declaration: ($) =>
      seq("procedure", binder($), $._formals, optional("="), field("body", $._command)),
    module_declaration: ($) =>
      openForm("module", binder($), optional(annotation($.spec)), "=", field("body", $._declaration)),
    class_declaration: ($) =>
      openForm(
        "class",
        binder($),
        $._formals,
        optional(annotation($.spec)),
        ";",
        field("body", $._declaration),
      ),

    _formals: ($) => bracketed(field("argument", choice($.bare_formal, $._parameter))),
    _parameter: ($) => choice($._formal, $.copied_formal),
    _formal: ($) => choice($.formal, $.function_formal, $.procedure_formal),
    bare_formal: ($) => binder($),
    formal: ($) => choice(markedFormal($, MODES), seq(binder($), annotation($.base_type))),
    copied_formal: ($) => markedFormal($, COPY_MODES),
    function_formal: ($) =>
      seq(optional("function"), binder($), ":", field("from", $.domain), "->", field("to", $.base_type)),
    procedure_formal: ($) => seq("procedure", binder($), ":", field("from", $.domain)),

    _type: ($) => choice($.base_type, $.marked_type, $.arrow_type, $.module_type),
    base_type: () => choice("int", "bool"),
    marked_type: ($) => seq(field("type", $.base_type), field("mode", choice("loc", "name"))),
    arrow_type: ($) =>
      seq(
        field("from", $.domain),
        choice("proc", seq("->", field("to", choice($.base_type, $.module_type)))),
      ),
    module_type: ($) => seq("{", field("type", $.spec), "}"),
    domain: ($) => choice(".", $.base_type, bracketed($._type)),
    spec: ($) => separated(seq(binder($), annotation($._type)), ","),

    identifier: () => /[A-Za-z][A-Za-z0-9_']*/,
    numeral: () => /[0-9]+/,
    comment: () => /--[^\n]*/,
  },
});
