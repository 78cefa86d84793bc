vim.bo.indentexpr = "v:lua.require'cn.indent'.of_line()"
vim.bo.indentkeys = "0),o,O,!^F,0=->,0==>,0=~>,0===,0=!=,0=upto,0=where "
vim.b.undo_indent = "setlocal indentexpr< indentkeys<"
