// sharkC64's syntax. It accepts a little more than the language does, wherever the compiler's
// reader can word the refusal better than a parser could: `*` and `/`, a malformed number, sections
// out of order, a declaration with the wrong parts.

const BINARY = [
  ['or', 'xor'],
  ['and'],
  ['<', '<=', '=', '<>', '>=', '>'],
  ['+', '-'],
  ['*', '/'],
];
const PREFIX = BINARY.length + 1;

const commas = (item) => seq(item, repeat(seq(',', item)));
const keyword = (...spellings) => field('keyword', choice(...spellings));
const names = ($) => commas(field('name', $.identifier));
const declarations = ($) => repeat1(field('declaration', $.declaration));
const statements = ($, name) => repeat(choice(field(name, $._statement), ';'));
const indexes = ($) => seq('[', commas(field('index', $._expression)), ']');
const argumentList = ($) => seq('(', optional(commas(field('argument', $._expression))), ')');
const address = ($) => seq('at', field('address', $._expression));
const initialiser = ($) => seq(':=', field('value', choice($._expression, $.table)));

module.exports = grammar({
  name: 'shark',

  // Earlier releases' keywords, which today's programs may use as names.
  externals: ($) => [$.begin, $.const, $.data, $.hide],

  extras: ($) => [/[ \t\n\r\f\v]/, $.comment],
  word: ($) => $.identifier,
  inline: ($) => [$._statement],

  rules: {
    // A lone expression is for `tangor eval`.
    source_file: ($) => choice($.module, $._expression),

    module: ($) =>
      seq(
        'module',
        field('name', $.identifier),
        repeat(field('section', choice($.use, $.own, $.val, $.dat, $.var))),
        repeat(field('function', $.function)),
        optional(field('init', $.init)),
        'end',
      ),

    use: ($) => seq(field('keyword', 'use'), names($)),
    own: ($) => seq(keyword('own', $.hide), names($)),
    val: ($) => seq(keyword('val', $.const), declarations($)),
    dat: ($) => seq(keyword('dat', $.data), declarations($)),
    var: ($) => seq(field('keyword', 'var'), declarations($)),
    init: ($) => seq(keyword('init', $.begin), statements($, 'body')),

    declaration: ($) =>
      seq(
        names($),
        choice(
          seq(
            ':',
            field('type', $.type),
            optional(indexes($)),
            optional(address($)),
            optional(initialiser($)),
          ),
          seq(optional(':'), address($), optional(initialiser($))),
          initialiser($),
        ),
      ),
    type: () => choice('boolean', 'byte', 'word', 'int'),
    table: ($) => seq('{', $.row, repeat(seq(';', $.row)), '}'),
    row: ($) => commas($._expression),

    function: ($) =>
      seq(
        'fun',
        field('name', $.identifier),
        '(',
        optional(commas(field('parameter', $.parameter))),
        ')',
        optional(seq(':', field('type', $.type))),
        repeat(field('section', choice($.val, $.var))),
        choice(seq('is', statements($, 'body')), seq($.begin, statements($, 'body'), 'end')),
      ),
    parameter: ($) => seq(field('name', $.identifier), ':', field('type', $.type)),

    _statement: ($) => choice($.assignment, $.chain, $.if, $.while, $.for, $.return),
    assignment: ($) =>
      seq(
        field('left', choice($.name, $.element)),
        ':=',
        optional(field('direction', choice('(array.up)', '(array.down)'))),
        field('value', $._expression),
      ),
    chain: ($) => seq($.call, repeat($.link)),
    link: ($) => seq('.', field('name', $.identifier), argumentList($)),
    if: ($) =>
      seq(
        'if',
        field('condition', $._expression),
        'then',
        statements($, 'body'),
        optional(seq('else', statements($, 'otherwise'))),
        'end',
      ),
    while: ($) =>
      seq('while', field('condition', $._expression), 'do', statements($, 'body'), 'end'),
    for: ($) =>
      seq(
        'for',
        field('left', $.name),
        ':=',
        field('value', $._expression),
        field('direction', choice('to', 'downto')),
        field('right', $._expression),
        'do',
        statements($, 'body'),
        'end',
      ),
    return: () => 'return',

    _expression: ($) =>
      choice(
        $.number,
        $.true,
        $.false,
        $.name,
        $.element,
        $.call,
        $.parenthesised,
        $.prefix,
        $.cast,
        $.binary,
      ),
    name: ($) =>
      seq(optional(seq(field('module', $.identifier), '.')), field('name', $.identifier)),
    element: ($) => seq(field('left', $.name), indexes($)),
    call: ($) => seq(field('left', $.name), argumentList($)),
    parenthesised: ($) => seq('(', field('value', $._expression), ')'),
    prefix: ($) =>
      prec(PREFIX, seq(field('operator', choice('-', 'not')), field('value', $._expression))),
    cast: ($) =>
      prec(
        PREFIX,
        seq(
          '(',
          field('type', $.type),
          optional(seq('.', field('name', $.identifier))),
          ')',
          field('value', $._expression),
        ),
      ),
    binary: ($) =>
      choice(
        ...BINARY.map((operators, level) =>
          prec.left(
            level + 1,
            seq(
              field('left', $._expression),
              field('operator', operators.length > 1 ? choice(...operators) : operators[0]),
              field('right', $._expression),
            ),
          ),
        ),
      ),

    true: () => 'true',
    false: () => 'false',
    number: () => /[0-9$%][0-9A-Za-z_]*/,
    identifier: () => /\p{L}[\p{L}0-9_]*/,
    comment: () => /\/\/[^\n]*/,
  },
});
