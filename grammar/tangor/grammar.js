// Tangor's syntax. It accepts a little more than the language does, wherever the compiler's reader
// can word the refusal better than a parser could: a range or `_` out of place, a malformed number.

const LEVELS = [
  'open_ended', // `return x` and `fun(x) = x` take in all that follows
  'assignment',
  'range',
  'or',
  'and',
  'bit_or',
  'bit_xor',
  'bit_and',
  'equality',
  'relational',
  'shift',
  'additive',
  'multiplicative',
  'user',
  'prefix',
  'postfix',
];
const PREC = Object.fromEntries(LEVELS.map((level, index) => [level, index + 1]));

const BINARY = {
  or: ['||'],
  and: ['&&'],
  bit_or: ['|'],
  bit_xor: ['^'],
  bit_and: ['&'],
  equality: ['==', '!='],
  relational: ['<', '>', '<=', '>=', '<=>'],
  shift: ['<<', '>>'],
  additive: ['+', '-'],
  multiplicative: ['*', '/', '%'],
};
const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/=', '%=', '&=', '^=', '|=', '<<=', '>>='];

const oneOf = (rules) => (rules.length === 1 ? rules[0] : choice(...rules));
const commas = (item) => seq(item, repeat(seq(',', item)));
const list = (item) => seq(commas(item), optional(','));

// The last item needs no terminator, and a spare `;` does no harm.
const terminated = (item, terminator) =>
  seq(repeat(choice(seq(item, terminator), ';')), optional(item));
const statements = ($) => terminated($._statement, choice($._newline, ';'));
const members = ($, member) =>
  seq('{', terminated(field('member', member), choice($._newline, ';', ',')), '}');

const infix = ($, operator) =>
  seq(field('left', $._expression), field('operator', operator), field('right', $._expression));
const annotation = ($) => seq(':', field('type', $._type));
const initialiser = ($) => seq('=', field('value', $._expression));
const signature = ($) =>
  seq(field('parameters', $.parameters), optional(seq('->', field('type', $._type))));
const body = ($) => choice(field('body', $.block), initialiser($));
const exported = optional(field('export', 'export'));

module.exports = grammar({
  name: 'tangor',

  // A line break is white space, except in the places where `_newline` may stand. That is what
  // lets a line go on after an operator and inside ( ), and stop again inside { }.
  externals: ($) => [
    $._newline,
    $._newline_before_dot,
    $._newline_before_else,
    $.user_operator,
    $.operator_symbol,
    $.string_text,
    $.comment,
    $._unclosed_comment,
  ],

  extras: ($) => [/[ \t\n\r\f\v]/, $.comment],
  word: ($) => $.identifier,
  inline: ($) => [$._statement, $._condition, $._pattern],

  rules: {
    source_file: ($) => seq(optional($.shebang), statements($)),

    shebang: () => token.immediate(/#![^\n]*/),

    // Declarations

    _statement: ($) =>
      choice($._expression, $.variable, $.function, $.extern, $.class, $.enum, $.import),

    variable: ($) =>
      seq(
        choice('var', seq(field('const', 'const'), optional('var'))),
        commas(field('pattern', $._pattern)),
        optional(seq(':', commas(field('type', $._type)))),
        optional(initialiser($)),
      ),

    _pattern: ($) => choice($.identifier, $.tuple_pattern),
    tuple_pattern: ($) => seq('(', list($._pattern), ')'),

    function: ($) =>
      seq(exported, 'fun', field('name', choice($.identifier, $.section)), signature($), body($)),

    extern: ($) =>
      seq(
        'extern',
        optional(field('header', $.string)),
        'fun',
        field('name', $.identifier),
        signature($),
      ),

    parameters: ($) => seq('(', optional(list($.parameter)), ')'),
    parameter: ($) => seq(field('name', $.identifier), optional(annotation($))),

    class: ($) =>
      seq(exported, 'class', field('name', $.identifier), members($, choice($.field, $.function))),

    field: ($) =>
      seq(
        field('name', $.identifier),
        choice(seq(annotation($), optional(initialiser($))), initialiser($)),
      ),

    enum: ($) =>
      seq(exported, 'enum', field('name', $.identifier), members($, choice($.case, $.function))),

    case: ($) =>
      seq(
        field('name', $.identifier),
        optional(seq('(', optional(list(field('member', $.payload))), ')')),
      ),

    payload: ($) => seq(field('name', $.identifier), annotation($)),

    import: ($) =>
      seq('import', field('value', $.string), optional(seq('as', field('name', $.identifier)))),

    // Types

    _type: ($) =>
      choice(
        $.named_type,
        $.array_type,
        $.optional_type,
        $.pointer_type,
        $.tuple_type,
        $.function_type,
      ),

    named_type: ($) =>
      seq(
        optional(seq(field('module', $.identifier), '.')),
        field('name', $.identifier),
        optional(seq('<', list(field('argument', $._type)), '>')),
      ),

    array_type: ($) =>
      prec(1, seq(field('type', $._type), '[', optional(field('value', $._expression)), ']')),
    optional_type: ($) => prec(1, seq(field('type', $._type), '?')),
    pointer_type: ($) => prec(1, seq(field('type', $._type), '*')),
    tuple_type: ($) => seq('(', optional(list($._type)), ')'),
    function_type: ($) => seq(field('parameters', $.tuple_type), '->', field('type', $._type)),

    // Expressions

    _expression: ($) =>
      choice(
        $.identifier,
        $.number,
        $.character,
        $.string,
        $.true,
        $.false,
        $.null,
        $.parenthesised,
        $.tuple,
        $.array,
        $.map,
        $.section,
        $.new,
        $.lambda,
        $.call,
        $.index,
        $.member,
        $.postfix,
        $.prefix,
        $.binary,
        $.range,
        $.assignment,
        $.block,
        $.if,
        $.while,
        $.for,
        $.match,
        $.break,
        $.continue,
        $.return,
      ),

    parenthesised: ($) => seq('(', $._expression, ')'),
    tuple: ($) => seq('(', optional(seq($._expression, ',', optional(list($._expression)))), ')'),
    array: ($) => seq('[', optional(list($._expression)), ']'),
    map: ($) => seq('[', choice(':', list($.pair)), ']'),
    pair: ($) => seq(field('left', $._expression), ':', field('right', $._expression)),
    section: ($) => seq('(', $.operator_symbol, ')'),

    new: ($) => seq('new', field('type', $.named_type), members($, $.field_value)),
    field_value: ($) => seq(field('name', $.identifier), ':', field('value', $._expression)),

    lambda: ($) => prec.right(PREC.open_ended, seq('fun', signature($), body($))),

    call: ($) =>
      prec(
        PREC.postfix,
        seq(field('left', $._expression), '(', optional(list(field('argument', $._expression))), ')'),
      ),

    index: ($) =>
      prec(
        PREC.postfix,
        seq(field('left', $._expression), field('operator', '['), field('right', $._expression), ']'),
      ),

    member: ($) =>
      prec(
        PREC.postfix,
        seq(
          field('left', $._expression),
          optional($._newline_before_dot),
          '.',
          field('name', choice($.identifier, $.position)),
        ),
      ),

    postfix: ($) =>
      prec(PREC.postfix, seq(field('left', $._expression), field('operator', choice('++', '--')))),

    prefix: ($) =>
      prec(
        PREC.prefix,
        seq(
          field('operator', choice('++', '--', '+', '-', '~', '!', '*', '&')),
          field('right', $._expression),
        ),
      ),

    binary: ($) =>
      choice(
        prec.left(PREC.user, infix($, $.user_operator)),
        ...Object.entries(BINARY).map(([level, symbols]) =>
          prec.left(PREC[level], infix($, oneOf(symbols))),
        ),
      ),

    range: ($) => prec.left(PREC.range, infix($, choice('..', '...'))),
    assignment: ($) => prec.right(PREC.assignment, infix($, choice(...ASSIGNMENTS))),

    // Control

    block: ($) => seq('{', statements($), '}'),

    if: ($) =>
      prec.right(
        seq(
          'if',
          field('condition', $._condition),
          field('body', $.block),
          optional(
            seq(
              optional($._newline_before_else),
              'else',
              field('otherwise', choice($.block, $.if)),
            ),
          ),
        ),
      ),

    while: ($) => seq('while', field('condition', $._condition), field('body', $.block)),

    _condition: ($) => choice($._expression, $.binding),
    binding: ($) => seq('var', field('pattern', $._pattern), initialiser($)),

    for: ($) =>
      seq(
        'for',
        field('pattern', $._pattern),
        'in',
        field('value', $._expression),
        field('body', $.block),
      ),

    match: ($) => seq('match', field('value', $._expression), members($, $.arm)),
    arm: ($) => seq(commas(field('pattern', $._expression)), '=>', field('body', $._expression)),

    break: () => 'break',
    continue: () => 'continue',
    return: ($) =>
      prec.right(PREC.open_ended, seq('return', optional(field('value', $._expression)))),

    // Words and literals

    string: ($) =>
      seq('"', repeat(choice($.string_text, $.escape, $.interpolation)), token.immediate('"')),
    escape: () => token.immediate(/\\(x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]+\}|[^\n])/),
    interpolation: ($) => seq(token.immediate('${'), $._expression, '}'),

    character: () => /'([^'\\\n]|\\[^\n])*'/,
    number: () => /\d[\d_]*(\.\d[\d_]*)?([eE][+-]\d)?\w*/,
    position: () => /\d+/,
    true: () => 'true',
    false: () => 'false',
    null: () => 'null',
    identifier: () => /[\p{XID_Start}_]\p{XID_Continue}*/,
  },
});
