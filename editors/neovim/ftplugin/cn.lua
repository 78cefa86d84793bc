vim.bo.commentstring = "// %s"
vim.bo.comments = ":///,://"
require("cn.highlight").start()
vim.b.undo_ftplugin = "setlocal commentstring< comments<"

if vim.fn.executable(vim.lsp.config.cn.cmd[1]) == 0 then
  vim.notify_once("CN: `cn` is not on the PATH. Install it with `cargo install --path .`", vim.log.levels.WARN)
end
