// The grammar of CN. The layout rule is in src/scanner.c.

const LEADING = /(_[_0-9₀-₉]*)?/.source;
const TRAILING = /[\p{L}\p{M}0-9₀-₉_'′]*/u.source;
const LOWER = `(${LEADING}[\\p{Ll}\\p{Lm}\\p{Lo}]${TRAILING}|_[_0-9₀-₉']*)`;
const UPPER = `${LEADING}[\\p{Lu}\\p{Lt}]${TRAILING}`;

/** @param {RuleOrLiteral} rule */
const commaSeparated = (rule) => seq(rule, repeat(seq(",", rule)));

module.exports = grammar({
  name: "cn",

  // `_line_break` is an extra so that the scanner sees every line break, in every state.
  externals: ($) => [$._item_end, $._line_break, $._between_items, $._recovering, $._terminates, $._total],

  extras: ($) => [/[\s\p{Zs}\u0085\u2028\u2029\uFEFF]/u, $._line_break, $.comment, $.doc_comment],

  word: ($) => $.name,

  // `where` and `if` are not reserved. They are keywords only after a whole term, where no name can stand.
  // Nor are `terminates` and `total`, which the scanner tells from names.
  reserved: {
    global: () => ["suc", "ann", "limit", "import", "fun", "let", "algo", "direct", "confluent", "upto"],
  },

  inline: ($) => [$._item, $._side, $._claim_on_terms, $._shared, $._value, $._function, $._arrow, $._prefix, $._condition],

  rules: {
    source_file: ($) => repeat(choice(seq($._item, $._item_end), $._item_end, $._between_items)),

    _item: ($) => choice($.limit, $.import, $.declaration, $.binding, $.rule, $.query, $.claim),

    limit: ($) => seq("limit", $.integer),
    import: ($) => seq("import", choice($.string, alias($.name, $.library))),
    declaration: ($) => seq("fun", field("function", $._function), ":", $.type, $._arrow, $.type),
    binding: ($) => seq("let", field("name", $.name), "=", $._shared),
    rule: ($) => seq(field("left", $._term), $._arrow, field("right", $._shared)),
    query: ($) => seq(choice("#eval", "#all"), choice($._side, $.sharing)),
    claim: ($) =>
      seq(
        choice("#assert", "#refute", "#prove"),
        choice(seq(choice($._claim_on_terms, $.termination), optional($.precondition)), $.algorithms, $.property),
        optional($.upto),
      ),

    type: ($) => seq($.power, repeat(seq(choice("*", "×"), $.power))),
    power: ($) => seq(choice("nat", "ι"), optional(choice(seq("^", $.integer), $.superscript))),

    _claim_on_terms: ($) => choice($.comparison, $.reachability, $.plain_value),
    comparison: ($) => seq($._side, choice("==", "≃", "!=", "≠"), $._side),
    reachability: ($) => seq($._term, choice("~>", "⇝"), $._term),
    plain_value: ($) => seq($._sum, choice("==", "≃", "<=", "≤"), $._sum),
    _sum: ($) => seq($._value, repeat(seq(alias(choice("+", "*", "×"), $.arithmetic), $._value))),
    _value: ($) => choice($.integer, seq("|", $._term, "|")),
    precondition: ($) => seq("if", commaSeparated($.plain_value)),
    algorithms: ($) =>
      seq(
        "algo",
        field("function", $._function),
        choice("==", "≃", "<=", "≺", "≤"),
        "algo",
        field("function", $._function),
      ),
    property: ($) => seq(choice("direct", "confluent"), field("function", $._function)),
    termination: ($) =>
      seq(
        choice(alias($._terminates, "terminates"), alias($._total, "total")),
        // A lone name is a function.
        choice(prec(1, field("function", $._function)), $._term),
      ),
    upto: ($) => seq("upto", $.integer, optional("suc")),

    _side: ($) => choice($._term, $._condition),
    _function: ($) => choice($.name, alias($._additive, $.operator), alias($._multiplicative, $.operator)),
    _arrow: () => choice("->", "→"),
    _additive: () => choice("+", "-", "−"),
    _multiplicative: () => choice("*", "×", "/", "%"),

    _shared: ($) => choice($._term, $.sharing),
    sharing: ($) => seq($._term, "where", commaSeparated($.local_binding)),
    local_binding: ($) => seq(choice($.bound_name, seq("(", $.bound_name, ",", commaSeparated($.bound_name), ")")), "=", $._term),
    bound_name: ($) => $.name,

    _term: ($) => choice($.infix, $._prefix),
    infix: ($) =>
      choice(
        prec.left(1, seq($._term, alias($._additive, $.operator), $._term)),
        prec.left(2, seq($._term, alias($._multiplicative, $.operator), $._term)),
      ),

    _prefix: ($) => choice($.suc, $.ann, $.expansion, $.selection, $.zero, $._primary),
    suc: ($) => seq("(", $._condition, "suc", ")", repeat($.copy_exponent), $._prefix),
    ann: ($) => seq("(", $._condition, ",", $._condition, "ann", ")", repeat($.copy_exponent), $._prefix),
    expansion: ($) => seq($._condition, choice("=>", "⇒"), $._prefix),
    selection: ($) => seq($.integer, choice("!", "↓"), $._prefix),
    zero: ($) => seq($._condition, "0"),

    _primary: ($) => choice($.number_variable, $.call, $.ground, $.tuple, $.copy),
    number_variable: ($) => $.name,
    call: ($) => seq(field("function", $.name), "(", commaSeparated($._term), ")"),
    ground: ($) => seq($.name, "[", choice($.integer, alias($.name, $.shape)), "]"),
    // With one component, these are plain parentheses.
    tuple: ($) => seq("(", choice(commaSeparated($._term), $.sharing), ")"),
    copy: ($) => seq($._primary, $.copy_exponent),

    _condition: ($) => choice($.product, $._factor),
    product: ($) => seq($._factor, repeat1($._factor)),
    _factor: ($) => choice($.condition_variable, $.atom, $.neutral, $.bracket, $.group, $.raised),
    bracket: ($) => seq(choice("<", "⟨"), $._condition, choice(">", "⟩")),
    group: ($) => seq("(", $._condition, ")"),
    raised: ($) => seq($._factor, $.exponent),

    neutral: () => "I",
    name: () => new RegExp(LOWER, "u"),
    condition_variable: () => new RegExp(UPPER, "u"),
    atom: () => new RegExp(`(${LOWER}|[-+−*×/%])\\.[0-9]+[-+−]?`, "u"),
    exponent: () => /\^[-01−]+|\^\{[-01−]+\}|[⁰¹⁻]+/,
    copy_exponent: () => /\^[01]+|\^\{[01]+\}|[⁰¹]+/,
    superscript: () => /[⁰¹²³⁴-⁹]+|\^\{[0-9]+\}/,
    integer: () => /[0-9]+/,
    string: () => /"[^"\r\n]*"/,
    doc_comment: () => /\/\/\/([^/\r\n][^\r\n]*)?/,
    comment: () => /\/\/[^\r\n]*/,
  },
});
