; Where several patterns match a node, the later one wins.

(identifier) @variable

((identifier) @variable.builtin
  (#eq? @variable.builtin "self"))

(function name: (identifier) @function)
(function parameter: (identifier) @variable.parameter)
(class name: (identifier) @type)
(new name: (identifier) @type)
(property name: (identifier) @property)
(property type: (identifier) @type)
(array_type (identifier) @type)
(setting name: (identifier) @property)
(projection name: (identifier) @property)
(call left: (identifier) @function.call)
(import name: (identifier) @module)
(attribute name: (identifier) @attribute)
(strategy (identifier) @constant.builtin)

[(integer) (real) (version)] @number
(string) @string
[(true) (false) (null)] @constant.builtin
[(comment) (shebang)] @comment

["class" "else" "for" "func" "if" "import" "let" "new" "on" "parallel" "return" "while"] @keyword

(unary operator: _ @operator)
(binary operator: _ @operator)
":=" @operator
