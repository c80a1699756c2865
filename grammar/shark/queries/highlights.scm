; Where several patterns match a node, the later one wins.

(identifier) @variable

(module name: (identifier) @module)
(use name: (identifier) @module)
(name module: (identifier) @module)
(val (declaration name: (identifier) @constant))
(dat (declaration name: (identifier) @constant))
(parameter name: (identifier) @variable.parameter)
(function name: (identifier) @function)
(call left: (name name: (identifier) @function))
(link name: (identifier) @function)

(type) @type.builtin
(cast name: (identifier) @type.builtin)
(number) @number
[(true) (false)] @constant.builtin
(comment) @comment

[
  "module" "use" "own" "val" "dat" "var" "fun" "is" "init" "end" "at"
  "if" "then" "else" "while" "do" "for" "to" "downto"
  (return) (begin) (const) (data) (hide)
] @keyword

[
  "not" "and" "or" "xor" "+" "-" "=" "<>" "<" "<=" ">" ">=" ":="
  "(array.up)" "(array.down)"
] @operator

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ";" ":" "."] @punctuation.delimiter
