-- Marks each query in the sign column.
local M = {}

---@class cn.Statuses
---@field uri string
---@field version integer
---@field queries { range: lsp.Range, status: string }[]

---@type table<string, [string, string]> sign and highlight group
local SIGNS = {
  passed = { "✓", "CnPassed" },
  failed = { "✗", "CnFailed" },
  undecided = { "?", "CnWarning" },
  running = { "…", "CnNote" },
  blocked = { "⊘", "CnNote" },
}
-- Above the signs of diagnostics, which have 10 to 13.
local PRIORITY = 20

local namespace = vim.api.nvim_create_namespace("cn.gutter")

---@param buffer integer
local function clear(buffer)
  if vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
end

-- Without a server, nothing would keep the marks true.
vim.api.nvim_create_autocmd("LspDetach", {
  group = vim.api.nvim_create_augroup("cn.gutter", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if not client or client.name == "cn" then
      clear(event.buf)
    end
  end,
})

---@param buffer integer
---@param statuses cn.Statuses
function M.draw(buffer, statuses)
  clear(buffer)
  for _, query in ipairs(statuses.queries) do
    local sign, line = SIGNS[query.status], query.range.start.line
    if sign and line < vim.api.nvim_buf_line_count(buffer) then
      local mark = { sign_text = sign[1], sign_hl_group = sign[2], priority = PRIORITY, invalidate = true }
      vim.api.nvim_buf_set_extmark(buffer, namespace, line, 0, mark)
    end
  end
end

return M
