-- Hands a change of `vim.lsp.config("cn", …)` on to the running servers.
local M = {}

---@type table<integer, boolean> by the client's id
local is_followed = {}

---No event tells of such a change, so the settings are compared whenever Neovim is idle.
---@param client vim.lsp.Client
function M.follow(client)
  if is_followed[client.id] then
    return
  end
  is_followed[client.id] = true
  local configured = vim.deepcopy(vim.lsp.config.cn.settings or {})
  vim.api.nvim_create_autocmd("SafeState", {
    callback = function()
      local settings = vim.lsp.config.cn.settings or {}
      if not client:is_stopped() and not vim.deep_equal(settings, configured) then
        configured, client.settings = vim.deepcopy(settings), vim.deepcopy(settings)
        local section = next(settings.cn or {}) and settings.cn or vim.empty_dict()
        client:notify("workspace/didChangeConfiguration", { settings = { cn = section } })
      end
      -- This ends the autocommand.
      return client:is_stopped()
    end,
  })
end

return M
