// Tangor's syntax. It accepts a little more than the language does, wherever the compiler's reader
// can word the refusal better than a parser could: a range or `_` out of place, a malformed number.
//
// Some keywords are names too. One that stands only where no name can, such as `as` or `catch`, is
// a plain token that the reader lists as contextual. One that stands where a name could, such as
// `type`, comes from the scanner, which knows it by what follows.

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
const pairs = ($) => repeat(seq($.pair, ','));

// The last item needs no terminator, and a spare `;` does no harm.
const terminated = (item, terminator) =>
  seq(repeat(choice(seq(item, terminator), ';')), optional(item));
const statements = ($) => terminated($._statement, choice($._newline, ';'));
const members = ($, member) =>
  seq('{', terminated(field('member', member), choice($._newline, ';', ',')), '}');

const infix = ($, operator) =>
  seq(field('left', $._expression), field('operator', operator), field('right', $._expression));
const valueOrType = ($) => choice($._expression, alias($.generic_type, $.named_type));
const annotation = ($) => seq(':', field('type', $._type));
const initialiser = ($) => seq('=', field('value', $._expression));
const signature = ($) =>
  seq(field('parameters', $.parameters), optional(seq('->', field('type', $._type))));
const body = ($) => choice(field('body', $.block), initialiser($));
const exported = optional(field('export', 'export'));
const generic = ($, name = $.identifier) =>
  seq(field('name', name), optional(field('type_parameters', $.type_parameters)));
const classMembers = ($) => members($, choice($.field, $.function));
const dots = field('operator', choice('..', '...'));
const external = ($) => seq('extern', optional(field('header', $.string)));
const spelt = ($) => seq(field('name', $.identifier), optional(seq('as', field('c_name', $.string))));
const orUnavailable = ($, rule) => choice(rule, seq('unavailable', field('reason', $.string)));
const label = ($) => optional(field('name', $.identifier));

module.exports = grammar({
  name: 'tangor',

  // A line break is white space, except in the places where `_newline` may stand. That is what
  // lets a line go on after an operator and inside ( ), and stop again inside { }.
  externals: ($) => [
    $._newline,
    $._newline_before_dot,
    $._newline_before_clause,
    $._interface_word,
    $._resource_word,
    $._test_word,
    $._type_word,
    $._volatile_word,
    $._try_word,
    $._try_before_catch,
    $._generic_word,
    $.user_operator,
    $.operator_symbol,
    $.string_text,
    $._multiline_text,
    $.comment,
    $._unclosed_comment,
  ],

  extras: ($) => [/[ \t\n\r\f\v]/, $.comment],
  word: ($) => $.identifier,
  inline: ($) => [$._statement, $._condition, $._pattern, $._item, $._element, $._c_type],

  rules: {
    source_file: ($) => seq(optional($.shebang), statements($)),

    shebang: () => token.immediate(/#![^\n]*/),

    // Declarations

    _statement: ($) =>
      choice(
        $._expression,
        $.labelled,
        $.variable,
        $.function,
        $.extern,
        $.extern_type,
        $.extern_class,
        $.extern_name,
        $.class,
        $.resource,
        $.enum,
        $.interface,
        $.type_alias,
        $.import,
        $.test,
      ),

    variable: ($) =>
      seq(
        choice(
          seq(optional(field('volatile', alias($._volatile_word, 'volatile'))), 'var'),
          seq(field('const', 'const'), optional('var')),
        ),
        commas(field('pattern', $._pattern)),
        optional(seq(':', commas(field('type', $._type)))),
        optional(initialiser($)),
      ),

    _pattern: ($) => choice($.identifier, $.tuple_pattern),
    tuple_pattern: ($) => seq('(', list($._pattern), ')'),

    function: ($) =>
      seq(
        optional(seq(field('export', 'export'), optional(field('c_name', $.string)))),
        'fun',
        generic($, choice($.identifier, $.section, alias($._index_section, $.section))),
        signature($),
        body($),
      ),

    _index_section: ($) => seq('(', alias($._index_symbol, $.operator_symbol), ')'),
    _index_symbol: () => /\[\]=?/,

    type_parameters: ($) => seq('<', list($.identifier), '>'),

    extern: ($) => seq(external($), 'fun', spelt($), orUnavailable($, $._c_signature)),
    _c_signature: ($) =>
      seq(
        field('parameters', alias($.c_parameters, $.parameters)),
        optional(
          seq('->', field('type', $._type), optional(seq('drop', field('partner', $.identifier)))),
        ),
      ),
    c_parameters: ($) =>
      seq(
        '(',
        repeat(seq(alias($.c_parameter, $.parameter), ',')),
        optional(choice(alias($.c_parameter, $.parameter), field('operator', '...'))),
        ')',
      ),
    c_parameter: ($) =>
      seq(
        field('name', $.identifier),
        optional(annotation($)),
        optional(
          choice(
            initialiser($),
            field('operator', 'scoped'),
            seq('for', field('partner', $.identifier)),
          ),
        ),
      ),

    extern_type: ($) =>
      seq(
        external($),
        alias($._type_word, 'type'),
        spelt($),
        orUnavailable($, seq('=', field('type', $._c_type))),
      ),
    extern_class: ($) =>
      seq(external($), 'class', spelt($), optional(orUnavailable($, $._c_fields))),
    _c_fields: ($) =>
      seq(
        field('operator', '{'),
        terminated(field('member', $.c_field), choice($._newline, ';', ',')),
        '}',
      ),
    c_field: ($) =>
      seq(
        spelt($),
        orUnavailable(
          $,
          seq(':', field('type', $._c_type), optional(seq(':', field('value', $.number)))),
        ),
      ),
    extern_name: ($) =>
      seq(
        external($),
        choice('var', field('const', 'const')),
        spelt($),
        orUnavailable($, seq(annotation($), optional(initialiser($)))),
      ),

    parameters: ($) => seq('(', optional(list($.parameter)), ')'),
    parameter: ($) =>
      seq(field('name', $.identifier), optional(annotation($)), optional(initialiser($))),

    class: ($) => seq(exported, 'class', generic($), classMembers($)),
    resource: ($) => seq(exported, alias($._resource_word, 'resource'), generic($), classMembers($)),

    field: ($) =>
      seq(
        field('name', $.identifier),
        choice(seq(annotation($), optional(initialiser($))), initialiser($)),
      ),

    enum: ($) => seq(exported, 'enum', generic($), members($, choice($.case, $.function))),

    case: ($) =>
      seq(
        field('name', $.identifier),
        optional(seq('(', optional(list(field('member', $.payload))), ')')),
      ),

    payload: ($) => seq(field('name', $.identifier), annotation($)),

    interface: ($) =>
      seq(alias($._interface_word, 'interface'), generic($), members($, $.requirement)),
    requirement: ($) => seq('fun', generic($), signature($)),

    type_alias: ($) => seq(alias($._type_word, 'type'), generic($), '=', field('type', $._type)),

    import: ($) =>
      seq(
        'import',
        field('value', choice($.string, $.identifier)),
        optional(seq('as', field('name', $.identifier))),
        repeat(
          choice(
            seq('link', commas(field('library', $.string))),
            seq('package', commas(field('package', $.string))),
            seq('define', commas(field('macro', $.string))),
          ),
        ),
      ),

    test: ($) => seq(alias($._test_word, 'test'), field('name', $.string), field('body', $.block)),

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
        optional(seq('<', list(field('argument', choice($._c_type, $.number))), '>')),
      ),

    _c_type: ($) => choice($._type, $.const_type),
    const_type: ($) => seq('const', field('type', $._type)),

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
        // Where a name could stand before `{`, as in `if try { }`, only a `catch` makes it a keyword.
        prec(1, alias($._try_word, $.identifier)),
        $.number,
        $.character,
        $.string,
        $.multiline_string,
        $.raw_string,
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
        $.in,
        $.range,
        $.assignment,
        $.block,
        $.if,
        $.while,
        $.for,
        $.match,
        $.try,
        $.break,
        $.continue,
        $.return,
      ),

    parenthesised: ($) => seq('(', $._expression, ')'),
    tuple: ($) => seq('(', optional(seq($._item, ',', optional(list($._item)))), ')'),
    // Pairs alone make a map. Among other elements, a pair is a pattern with its type.
    array: ($) =>
      seq(
        '[',
        optional(seq(pairs($), $._element, repeat(seq(',', choice($._element, $.pair))), optional(','))),
        ']',
      ),
    map: ($) => seq('[', choice(':', seq(pairs($), $.pair, optional(','))), ']'),
    pair: ($) => seq(field('left', $._expression), ':', field('right', valueOrType($))),
    section: ($) => seq('(', $.operator_symbol, ')'),

    // In an arm, `named` gives a part of a pattern its type, and `rest` stands for many elements.
    _item: ($) => choice($._expression, $.named),
    named: ($) => seq(field('name', $.identifier), ':', field('value', valueOrType($))),
    _element: ($) => choice($._expression, $.rest),
    // A type with arguments, which no expression resembles. The scanner tells it by its first word.
    generic_type: ($) =>
      seq(
        choice(
          field('name', alias($._generic_word, $.identifier)),
          seq(field('module', alias($._generic_word, $.identifier)), '.', field('name', $.identifier)),
        ),
        seq('<', list(field('argument', choice($._c_type, $.number))), '>'),
      ),
    rest: ($) => seq('..', optional(field('pattern', $.identifier))),

    new: ($) => seq('new', field('type', $.named_type), members($, $.field_value)),
    field_value: ($) =>
      seq(
        field('name', $.identifier),
        optional(seq(optional($._newline_before_clause), ':', field('value', $._expression))),
      ),

    lambda: ($) => prec.right(PREC.open_ended, seq('fun', signature($), body($))),

    call: ($) =>
      prec(
        PREC.postfix,
        seq(field('left', $._expression), '(', optional(list(field('argument', $._item))), ')'),
      ),

    index: ($) =>
      prec(
        PREC.postfix,
        seq(
          field('left', $._expression),
          field('operator', '['),
          field('right', choice($._expression, alias($.open_range, $.range))),
          ']',
        ),
      ),

    open_range: ($) =>
      choice(
        prec(PREC.range, seq(field('left', $._expression), dots)),
        seq(dots, optional(field('right', $._expression))),
      ),

    member: ($) =>
      prec(
        PREC.postfix,
        seq(
          field('left', $._expression),
          optional($._newline_before_dot),
          choice('.', field('operator', '?.')),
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

    in: ($) => prec.left(PREC.relational, infix($, 'in')),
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
              optional($._newline_before_clause),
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

    labelled: ($) => seq(field('name', $.identifier), ':', field('body', choice($.while, $.for))),

    match: ($) => seq('match', field('value', $._expression), members($, $.arm)),
    arm: ($) =>
      seq(
        commas(field('pattern', choice($._expression, $.typed_pattern))),
        optional(seq('if', field('condition', $._expression))),
        '=>',
        field('body', $._expression),
      ),
    typed_pattern: ($) => seq(field('name', $.identifier), annotation($)),

    try: ($) =>
      seq(
        choice(alias($._try_word, 'try'), alias($._try_before_catch, 'try')),
        field('body', $.block),
        field('member', $.catch),
        repeat(seq(optional($._newline_before_clause), field('member', $.catch))),
      ),
    catch: ($) =>
      seq(
        'catch',
        optional(seq(field('name', $.identifier), optional(annotation($)))),
        field('body', $.block),
      ),

    break: ($) => seq('break', label($)),
    continue: ($) => seq('continue', label($)),
    return: ($) =>
      prec.right(PREC.open_ended, seq('return', optional(field('value', $._expression)))),

    // Words and literals

    string: ($) =>
      seq('"', repeat(choice($.string_text, $.escape, $.interpolation)), token.immediate('"')),
    multiline_string: ($) =>
      seq(
        '"""',
        repeat(choice(alias($._multiline_text, $.string_text), $.escape, $.interpolation)),
        $._closing_quotes,
      ),
    _closing_quotes: () => token.immediate('"""'),
    raw_string: () => /r"[^"\n]*"|r"""([^"]|"[^"]|""[^"])*"""/,
    escape: () => token.immediate(/\\(x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]+\}|[^\n])/),
    interpolation: ($) =>
      seq(token.immediate('${'), $._expression, optional(seq(':', field('format', $.format))), '}'),
    format: () => token.immediate(prec(1, /[^}"\n]+/)),

    character: () => /'([^'\\\n]|\\[^\n])*'/,
    number: () => /\d[\d_]*(\.\d[\d_]*)?([eE][+-]\d)?\w*/,
    position: () => /\d+/,
    true: () => 'true',
    false: () => 'false',
    null: () => 'null',
    identifier: () => /[\p{XID_Start}_]\p{XID_Continue}*/,
  },
});
