-- The plugin needs no setup(). This one is for plugin managers that call it with their `opts`.
local M = {}

---@class cn.Options
---@field panel boolean? whether the panel opens by itself
---@field mappings boolean? whether the <LocalLeader> keys are mapped
---@field symbols boolean? whether `\to` becomes `→`
---@field cmd string[]? the server's command line
---@field settings table? the server's settings, with or without the `cn` table around them

local SWITCHES = { "panel", "mappings", "symbols" }

---@param options cn.Options?
function M.setup(options)
  for name, value in pairs(vim.fn.has("nvim-0.11") == 1 and options or {}) do
    if vim.list_contains(SWITCHES, name) and type(value) == "boolean" then
      vim.g["cn_" .. name] = value
    elseif name == "cmd" and type(value) == "table" then
      vim.lsp.config("cn", { cmd = value })
    elseif name == "settings" and type(value) == "table" then
      vim.lsp.config("cn", { settings = { cn = value.cn or value } })
    else
      local problem = ("CN: `%s = %s` is not an option; see :help cn-settings"):format(name, vim.inspect(value))
      vim.notify(problem, vim.log.levels.WARN)
    end
  end
end

return M
