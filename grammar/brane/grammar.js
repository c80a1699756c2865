// BraneScript's syntax. It accepts a little more than the language does, wherever the compiler's
// reader can word the refusal better than a parser could: `break`, a bad escape, `1 := 2`.

// From the loosest to the tightest. All group from the left. To Brane, `&&` is two tokens.
const BINARY = [
  ['&&', '||', '&', '|', alias(/&\s+&/, '&&'), alias(/\|\s+\|/, '||')],
  ['==', '!='],
  ['<', '>', '<=', '>='],
  ['+', '-'],
  ['*', '/', '%'],
];
const PREFIX = BINARY.length + 1;
const POSTFIX = PREFIX + 1;

const DIGITS = /[0-9][0-9_]*/;
const EXPONENT = seq(/[eE][+-]?/, DIGITS);

const list = (item) => optional(seq(item, repeat(seq(',', item)), optional(',')));
const name = ($) => field('name', $.identifier);
const onAsName = ($) => alias('on', $.identifier);
const body = ($) => field('body', $.block);
const condition = ($) => field('condition', $._expression);
const assigned = ($) => seq(':=', field('value', choice($._expression, $.parallel)));
const callArguments = ($) => seq('(', list(field('argument', $._expression)), ')');
const postfix = ($, ...parts) => prec(POSTFIX, seq(field('left', $._expression), ...parts));

module.exports = grammar({
  name: 'brane',

  extras: ($) => [/[ \t\n\r\f\v]/, $.comment],
  word: ($) => $.identifier,

  rules: {
    // The last statement of a file needs no `;`.
    source_file: ($) => seq(optional($.shebang), repeat($._statement), optional($._simple)),

    shebang: () => token.immediate(/#! *\/[^\n]*/),

    // Statements

    _statement: ($) =>
      choice(
        seq($._simple, ';'),
        ';',
        $.attribute,
        $.block,
        $.function,
        $.class,
        $.if,
        $.while,
        $.for,
        $.on,
      ),
    _simple: ($) =>
      choice($.import, $.let, $.assignment, $.parallel, $.return, $.jump, $._expression),

    attribute: ($) =>
      seq(
        '#',
        optional('!'),
        '[',
        name($),
        optional(choice(seq(choice('=', '=='), $._literal), seq('(', list($._literal), ')'))),
        ']',
      ),
    import: ($) => seq('import', name($), optional(seq('[', $.version, ']'))),
    version: () => /[0-9]+\.[0-9]+\.[0-9]+/,

    block: ($) => seq('{', repeat($._statement), '}'),
    let: ($) => seq('let', name($), assigned($)),
    assignment: ($) => seq(field('left', $._expression), assigned($)),
    return: ($) => seq('return', optional(field('value', $._expression))),
    jump: () => choice('break', 'continue'),

    if: ($) =>
      seq(
        'if',
        '(',
        condition($),
        ')',
        body($),
        optional(seq('else', field('otherwise', choice($.block, $.if)))),
      ),
    while: ($) => seq('while', '(', condition($), ')', body($)),
    for: ($) =>
      seq(
        'for',
        '(',
        field('start', choice($.let, $.assignment)),
        ';',
        condition($),
        ';',
        field('step', $.assignment),
        ')',
        body($),
      ),

    // `on` is a name too, so `on("site")` is a call unless a block follows.
    on: ($) =>
      prec(
        POSTFIX,
        seq(
          'on',
          choice(field('argument', choice($.string, $.identifier)), callArguments($)),
          body($),
        ),
      ),
    _on_call: ($) => prec(POSTFIX, seq(field('left', onAsName($)), callArguments($))),

    parallel: ($) =>
      seq(
        'parallel',
        optional(seq('[', field('strategy', $.strategy), ']')),
        '[',
        list(field('body', choice($.block, $.on))),
        ']',
      ),
    strategy: ($) => choice(seq($.identifier, optional(token.immediate('*'))), '+', '*'),

    // Declarations

    function: ($) =>
      seq('func', name($), '(', list(field('parameter', $.identifier)), ')', body($)),
    class: ($) =>
      seq('class', name($), '{', repeat(field('member', choice($.property, $.function))), '}'),
    property: ($) =>
      seq(field('name', choice($.identifier, onAsName($))), ':', field('type', $._type), ';'),
    _type: ($) => choice($.identifier, $.array_type),
    array_type: ($) => choice(seq($._type, '[', ']'), seq('[', $._type, ']')),

    // Expressions

    _expression: ($) =>
      choice(
        $._literal,
        $.identifier,
        onAsName($),
        alias($._on_call, $.call),
        $.parenthesised,
        $.array,
        $.new,
        $.located,
        $.call,
        $.index,
        $.projection,
        $.unary,
        $.binary,
      ),
    parenthesised: ($) => seq('(', $._expression, ')'),
    array: ($) => seq('[', list($._expression), ']'),
    new: ($) =>
      seq('new', name($), '{', repeat(seq(field('member', $.setting), optional(','))), '}'),
    setting: ($) => seq(name($), ':=', field('value', $._expression)),
    located: ($) =>
      prec(PREFIX, seq('@', '[', list($.string), ']', field('value', $._expression))),
    call: ($) => postfix($, callArguments($)),
    index: ($) => postfix($, field('operator', '['), field('right', $._expression), ']'),
    projection: ($) => postfix($, '.', name($)),
    unary: ($) =>
      prec(PREFIX, seq(field('operator', choice('!', '-')), field('left', $._expression))),
    binary: ($) =>
      choice(
        ...BINARY.map((operators, level) =>
          prec.left(
            level + 1,
            seq(
              field('left', $._expression),
              field('operator', choice(...operators)),
              field('right', $._expression),
            ),
          ),
        ),
      ),

    // Tokens

    _literal: ($) => choice($.integer, $.real, $.string, $.true, $.false, $.null),
    integer: () => DIGITS,
    real: () =>
      token(
        choice(
          seq(optional(DIGITS), '.', DIGITS, optional(EXPONENT)),
          seq(DIGITS, choice('.', EXPONENT)),
        ),
      ),
    string: () => /"([^"\\]|\\(.|\n))*"/,
    true: () => 'true',
    false: () => 'false',
    null: () => 'null',
    identifier: () => /[A-Za-z_][A-Za-z0-9_]*/,
    comment: () => token(choice(/\/\/[^\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
