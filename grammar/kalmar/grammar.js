// Kalmar's syntax. Any expression may stand wherever a value does, since the compiler's reader can
// word the refusal better than a parser could.

const BINARY = [
  ['&&', '||'], // only to be refused
  ['|'],
  ['&'],
  ['==', '!='],
  ['<', '>', '<=', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const COMPARISONS = ['==', '!=', '<', '>', '<=', '>='];
const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/=', '%=', '|=', '&='];

const oneOf = (rules) => (rules.length === 1 ? rules[0] : choice(...rules));
const value = ($) => field('value', $._expression);
const body = ($) => field('body', $.block);
const name = ($) => field('name', $.identifier);
const breaks = ($) => repeat($._newline);

// Only a statement without a block needs a terminator, and the last one does not.
const statements = ($) =>
  seq(repeat(choice(seq($._simple, $._end), $._compound, $._end)), optional($._simple));

module.exports = grammar({
  name: 'kalmar',

  extras: ($) => [/[ \t\r\f\v]/, $.comment],
  word: ($) => $.identifier,
  inline: ($) => [$._simple, $._compound, $._end],

  rules: {
    source_file: ($) => statements($),

    block: ($) => seq('{', statements($), '}'),
    _end: ($) => choice($._newline, ';'),

    _simple: ($) =>
      choice($._expression, $.assignment, $.pop, $.goto, $.jump, $.return, $.bloop, $.bcase),
    _compound: ($) => choice($.script, $.label, $.if, $.loop, $.switch, $.thread, $.cthread),

    script: ($) => seq('scr', name($), body($)),
    label: ($) => seq(name($), ':'),
    goto: ($) => seq('goto', name($)),
    jump: ($) => seq('jump', name($)),
    return: () => 'return',
    bloop: () => 'bloop',
    bcase: () => 'bcase',
    thread: ($) => seq('thread', body($)),
    cthread: ($) => seq('cthread', body($)),
    loop: ($) => seq('loop', optional(value($)), body($)),

    // It takes the line breaks after its block, to see whether an `else` follows them.
    if: ($) => prec.right(seq('if', value($), body($), optional($._gap), optional($._else))),
    _gap: ($) => prec.right(seq(optional($._gap), $._newline)),
    _else: ($) => seq('else', field('otherwise', choice($.block, $.if))),

    switch: ($) => seq('switch', value($), '{', repeat(choice($.case, $._end)), '}'),
    case: ($) =>
      seq(
        choice(
          'default',
          seq(field('operator', choice(...COMPARISONS)), value($)),
          seq(value($), optional(seq('..', field('right', $._expression)))),
        ),
        body($),
      ),

    assignment: ($) =>
      seq(field('left', $._expression), field('operator', choice(...ASSIGNMENTS)), value($)),
    pop: ($) =>
      seq(
        field('left', $._expression),
        repeat(seq(',', field('left', $._expression))),
        '<-',
        value($),
      ),

    _expression: ($) =>
      choice(
        $.number,
        $.true,
        $.false,
        $.identifier,
        $.variable,
        $.call,
        $.parenthesised,
        $.prefix,
        $.binary,
      ),

    variable: ($) => seq(name($), '[', value($), ']'),
    call: ($) =>
      seq(
        name($),
        '(',
        breaks($),
        repeat(seq(value($), breaks($), ',', breaks($))),
        optional(seq(value($), breaks($))),
        ')',
      ),
    parenthesised: ($) => seq('(', value($), ')'),

    // `!` and `&` take in all that follows them.
    prefix: ($) =>
      choice(
        prec.right(seq(field('operator', choice('!', '&')), value($))),
        prec(BINARY.length + 1, seq(field('operator', '-'), value($))),
      ),
    binary: ($) =>
      choice(
        ...BINARY.map((operators, level) =>
          prec.left(
            level + 1,
            seq(
              field('left', $._expression),
              field('operator', oneOf(operators)),
              field('right', $._expression),
            ),
          ),
        ),
      ),

    // A last point is a token of its own, so that `1..9` is a range.
    number: ($) => seq($._digits, optional(token.immediate('.'))),
    _digits: () => /[0-9][0-9A-Za-z_]*(\.[0-9][0-9A-Za-z_]*)?/,
    true: () => 'true',
    false: () => 'false',
    identifier: () => /[\p{XID_Start}_]\p{XID_Continue}*/,
    _newline: () => '\n',
    comment: () => token(choice(/\/\/[^\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
