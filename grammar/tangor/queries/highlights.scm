; Where several patterns match a node, the later one wins.

(identifier) @variable

((identifier) @variable.builtin
  (#any-of? @variable.builtin "self" "_"))

; Declarations

(parameter name: (identifier) @variable.parameter)
(function name: (identifier) @function)
(extern name: (identifier) @function)
(class name: (identifier) @type)
(resource name: (identifier) @type)
(enum name: (identifier) @type)
(interface name: (identifier) @type)
(requirement name: (identifier) @function)
(type_alias name: (identifier) @type)
(type_parameters (identifier) @type)
(labelled name: (identifier) @label)
(case name: (identifier) @constructor)
(field name: (identifier) @property)
(payload name: (identifier) @property)

; Uses

(member name: (_) @property)
(field_value name: (identifier) @property)
(call argument: (named name: (identifier) @variable.parameter))
(break name: (identifier) @label)
(continue name: (identifier) @label)
(call left: (identifier) @function)
(call left: (member name: (identifier) @function))
(named_type module: (identifier) @module)
(named_type name: (identifier) @type)

((named_type name: (identifier) @type.builtin)
  (#match? @type.builtin "^(u?int(8|16|32|64)?|byte|float|double|bool|string|Map|Set)$"))

; Literals and comments

[(number) (character)] @number
[(true) (false) (null)] @constant.builtin
[(string) (multiline_string) (raw_string)] @string
(escape) @string.escape
(interpolation) @embedded
(format) @string.special
[(comment) (shebang)] @comment

; Keywords and symbols

[
  "link" "package" "define"
  "as" "break" "catch" "class" "const" "continue" "else" "enum" "export" "extern" "for" "fun" "if"
  "import" "in" "interface" "match" "new" "resource" "return" "test" "try" "type" "var"
  "volatile" "while"
] @keyword

[
  "+" "-" "*" "/" "%" "<<" ">>" "<" ">" "<=" ">=" "<=>" "==" "!=" "&" "^" "|" "&&" "||" "!" "~"
  "++" "--" "=" "+=" "-=" "*=" "/=" "%=" "&=" "^=" "|=" "<<=" ">>=" ".." "..." "?" "->" "=>"
  (user_operator) (operator_symbol)
] @operator

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," "." "?." ":" ";"] @punctuation.delimiter
(interpolation ["${" "}"] @punctuation.special)
