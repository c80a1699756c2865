; Where several patterns match a node, the later one wins.

(identifier) @variable

((identifier) @variable.builtin
  (#match? @variable.builtin "^((Map)?Var|(Map|Area|Game)?Flag|(Area|Game)Byte|(Flag)?Array|F?Buffer)$"))

(script name: (identifier) @function)
(jump name: (identifier) @function)
(call name: (identifier) @function)
(label name: (identifier) @label)
(goto name: (identifier) @label)

(number) @number
[(true) (false)] @constant.builtin
(comment) @comment

["scr" "if" "else" "loop" "switch" "default" "goto" "jump" "thread" "cthread"] @keyword
[(return) (bloop) (bcase)] @keyword

(_ operator: _ @operator)
["<-" ".."] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ";" ":"] @punctuation.delimiter
