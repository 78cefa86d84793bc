-- Neovim 0.11 draws a line's hints once for each version of the text, unless it is told to refresh.
-- A redraw between that and the new hints' arrival would leave "running" on an answered query.
local M = {}

---@type table<integer, { version: integer, labels: string[] }> by buffer
local last = {}

---For `textDocument/inlayHint`. It refreshes once more when hints have changed and the text has not.
---@type lsp.Handler
function M.on_hints(problem, hints, context)
  vim.lsp.handlers[context.method](problem, hints, context)
  if problem or type(hints) ~= "table" then
    return
  end
  local labels = vim.tbl_map(function(hint)
    return hint.label
  end, hints)
  local before = last[context.bufnr]
  last[context.bufnr] = { version = context.version, labels = labels }
  if before and before.version == context.version and not vim.deep_equal(before.labels, labels) then
    local method = "workspace/inlayHint/refresh"
    vim.lsp.handlers[method](nil, nil, { method = method, client_id = context.client_id })
  end
end

return M
