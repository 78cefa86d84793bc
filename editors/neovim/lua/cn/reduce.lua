local M = {}

---@param command vim.api.keyset.create_user_command.command_args
---@param encoding "utf-8"|"utf-16"|"utf-32"
---@return lsp.Range
local function range_of(command, encoding)
  if command.range == 0 then
    local cursor = vim.lsp.util.make_position_params(0, encoding).position
    return { start = cursor, ["end"] = cursor }
  end
  local is_visual = vim.fn.line("'<") == command.line1 and vim.fn.line("'>") == command.line2
  if is_visual and vim.fn.visualmode() == "v" then
    return vim.lsp.util.make_given_range_params(nil, nil, 0, encoding).range
  end
  return { start = { line = command.line1 - 1, character = 0 }, ["end"] = { line = command.line2, character = 0 } }
end

---@param command vim.api.keyset.create_user_command.command_args
function M.run(command)
  local client = vim.lsp.get_clients({ bufnr = 0, name = "cn" })[1]
  if not client then
    vim.notify("CN: no server is attached to this buffer. Is `cn` on the PATH?", vim.log.levels.ERROR)
    return
  end
  local argument = { uri = vim.uri_from_bufnr(0), range = range_of(command, client.offset_encoding) }
  client:request("workspace/executeCommand", { command = "cn.reduce", arguments = { argument } }, function(err, answer)
    if err then
      vim.notify("CN: " .. err.message, vim.log.levels.ERROR)
      return
    end
    local lines = { answer.result }
    for _, warning in ipairs(answer.warnings) do
      table.insert(lines, "// " .. warning.message)
    end
    vim.lsp.util.open_floating_preview(lines, "", { border = "rounded", focus_id = "cn-reduce", focus = false })
  end, 0)
end

return M
