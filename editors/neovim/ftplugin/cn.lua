vim.bo.commentstring = "// %s"
vim.bo.comments = ":///,://"
vim.bo.expandtab, vim.bo.shiftwidth, vim.bo.softtabstop = true, 2, 2
vim.opt_local.formatoptions:remove("t")
vim.opt_local.matchpairs:append("⟨:⟩")
-- `%` skips `<=`, `=>`, `~>` and `->`, unless that `-` ends an exponent or an atom.
vim.b.match_words = [[<=\@!:\%([=~]\|\%(\^[-01]*\|\.\d\+\)\@<!-\)\@<!>]]
vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< formatoptions< matchpairs<"
  .. " formatexpr< | unlet! b:match_words | execute 'silent! autocmd! cn.symbols * <buffer>'"

if vim.fn.has("nvim-0.11") == 0 then
  return
end

require("cn.grammar").start()
require("cn.library").protect(vim.api.nvim_get_current_buf())
require("cn.naming").start(vim.api.nvim_get_current_buf())
require("cn.symbols").start(vim.api.nvim_get_current_buf())
vim.bo.formatexpr = "v:lua.require'cn.format'.lines()"

-- Here inlay hints are answers, so they must not be as faint as they usually are.
if vim.wo.winhighlight == "" then
  vim.wo[0][0].winhighlight = "LspInlayHint:CnHint"
end

local keys = {
  r = "reduce",
  R = "replace",
  y = "copy",
  Y = "copy-latex",
  s = "step",
  a = "all-results",
  p = "panel",
  P = "pin",
  e = "explain",
}
for key, name in pairs(vim.g.cn_mappings == false and {} or keys) do
  if vim.fn.maparg("<LocalLeader>" .. key, "n") == "" then
    vim.keymap.set({ "n", "x" }, "<LocalLeader>" .. key, ("<Plug>(cn-%s)"):format(name), { buffer = true })
  end
end

local problem = require("cn.server").problem()
if problem then
  vim.notify_once("CN: " .. problem, vim.log.levels.WARN)
end
