(comment) @comment
(doc_comment) @comment.documentation
(string) @string
(library) @module
[(integer) (shape) (superscript)] @number
(name) @variable
(ground (name) @constant)
(condition_variable) @type
(atom) @constant
(neutral) @constant.builtin
[(exponent) (copy_exponent)] @number
(operator) @function
(_ function: (name) @function)
["suc" "ann" "0"] @constructor
["nat" "ι"] @type.builtin
["limit" "import" "fun" "let" "algo" "direct" "confluent" "terminates" "total" "upto" "where" "if"] @keyword
["#eval" "#all" "#assert" "#refute" "#prove"] @keyword.directive
["->" "→" "=>" "⇒" "!" "↓" "==" "≃" "!=" "≠" "~>" "⇝" "<=" "≺" "≤" "="] @operator
(arithmetic) @operator
["(" ")" "[" "]" "<" ">" "⟨" "⟩"] @punctuation.bracket
["," ":" "|"] @punctuation.delimiter
