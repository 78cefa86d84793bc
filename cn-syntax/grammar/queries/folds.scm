; Runs of rules, of comments and of imports, and any other item of several lines.
(rule)+ @fold
(comment)+ @fold
(doc_comment)+ @fold
(import)+ @fold
[(binding) (query) (claim)] @fold
