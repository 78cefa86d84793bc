if vim.g.loaded_cn then
  return
end
vim.g.loaded_cn = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("CN needs Neovim 0.11 or later", vim.log.levels.WARN)
  return
end

vim.lsp.enable("cn")

local highlights = {
  CnTitle = "Title",
  CnHeading = "Function",
  CnNote = "Comment",
  CnCode = "Identifier",
  CnLink = "Underlined",
  CnHint = "Comment",
  CnPassed = "DiagnosticOk",
  CnFailed = "DiagnosticError",
  CnWarning = "DiagnosticWarn",
  CnRedex = "Search",
  CnMark = "DiffAdd",
  -- The default colours give most of these none.
  ["@lsp.type.typeParameter.cn"] = "Identifier",
  ["@lsp.type.enumMember.cn"] = "String",
  ["@lsp.type.macro.cn"] = "Keyword",
  ["@lsp.type.number.cn"] = "DiagnosticWarn",
}
for name, link in pairs(highlights) do
  vim.api.nvim_set_hl(0, name, { link = link, default = true })
end

vim.api.nvim_create_autocmd("SessionLoadPost", {
  group = vim.api.nvim_create_augroup("cn.session", {}),
  callback = function()
    if vim.fn.bufexists("cn://panel") == 1 then
      -- The session's message about that buffer would otherwise wait for Enter.
      vim.cmd.redraw()
      vim.schedule(require("cn.panel").revive)
    end
  end,
})

---@param typed string
---@param words string[]
---@return string[]
local function starting_with(typed, words)
  return vim.tbl_filter(function(word)
    return vim.startswith(word, typed)
  end, words)
end

local ACTIONS = { "show", "replace", "copy", "latex" }

vim.api.nvim_create_user_command("CnReduce", function(command)
  local action = command.fargs[1] or "show"
  if not vim.list_contains(ACTIONS, action) then
    return require("cn.server").refuse(":CnReduce takes one of " .. table.concat(ACTIONS, ", "))
  end
  require("cn.reduce").run(action, require("cn.place").of_command(command))
end, {
  range = true,
  nargs = "?",
  complete = function(typed)
    return starting_with(typed, ACTIONS)
  end,
  desc = "Reduce the selected CN term, or the one at the cursor",
})

for name, action in pairs({ reduce = "show", replace = "replace", copy = "copy", ["copy-latex"] = "latex" }) do
  vim.keymap.set({ "n", "x" }, ("<Plug>(cn-%s)"):format(name), function()
    return require("cn.reduce").operator(action)
  end, { expr = true })
end

---@type [string, string, string, string, string][] command, mapping, module, function and description
local commands = {
  { "CnStep", "step", "cn.panel", "step", "Step through the reduction of a CN term" },
  { "CnAllResults", "all-results", "cn.panel", "all_results", "List all results of a CN term" },
  { "CnPanel", "panel", "cn.panel", "toggle", "Open or close the CN panel" },
  { "CnPin", "pin", "cn.panel", "pin", "Keep the CN panel on this term, or let it follow the cursor again" },
  { "CnCancel", "cancel", "cn.panel", "cancel", "Cancel the running CN reductions" },
  { "CnRestart", "restart", "cn.server", "restart", "Restart the CN server" },
}
for _, entry in ipairs(commands) do
  local name, mapping, module, action, description = unpack(entry)
  vim.api.nvim_create_user_command(name, function(command)
    require(module)[action](require("cn.place").of_command(command))
  end, { range = true, desc = description })
  vim.keymap.set({ "n", "x" }, ("<Plug>(cn-%s)"):format(mapping), (":%s<CR>"):format(name), { silent = true })
end

vim.api.nvim_create_user_command("CnExplain", function(command)
  require("cn.explain").show(command.fargs[1])
end, { nargs = "?", desc = "Show the page of a CN diagnostic" })
vim.keymap.set({ "n", "x" }, "<Plug>(cn-explain)", "<Cmd>CnExplain<CR>")

vim.api.nvim_create_user_command("CnExample", function(command)
  require("cn.examples").open(command.fargs[1])
end, {
  nargs = "?",
  complete = function(typed)
    return starting_with(typed, require("cn.examples").names())
  end,
  desc = "Open a CN example",
})

vim.api.nvim_create_user_command("CnBuild", function(command)
  require("cn.build").run(command.bang)
end, { bang = true, desc = "Build the CN server from the plugin's clone" })
