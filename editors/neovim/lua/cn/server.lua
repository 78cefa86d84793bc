-- Requests to `cn lsp`, and its life.
local places = require("cn.place")

local M = {}

M.HOW_TO_INSTALL = "Run :CnBuild, which builds it with cargo from the plugin's clone."

local CANCELLED = vim.lsp.protocol.ErrorCodes.RequestCancelled

---@return string? problem why the server cannot start
function M.problem()
  local command = vim.lsp.config.cn.cmd
  if type(command) == "table" and vim.fn.executable(command[1]) == 0 then
    return ("`%s` is not on the PATH. %s"):format(command[1], M.HOW_TO_INSTALL)
  end
end

---@param message string
function M.refuse(message)
  vim.notify("CN: " .. message, vim.log.levels.ERROR)
end

---Neovim 0.12 decodes null as `vim.NIL`, which counts as true. 0.11 leaves the field out.
---@param value any
---@return any
local function without_nulls(value)
  if type(value) == "table" then
    for key, inner in pairs(value) do
      value[key] = without_nulls(inner)
    end
  end
  if value ~= vim.NIL then
    return value
  end
end

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ bufnr = buffer, name = "cn" })[1]
end

---Runs one of the server's commands. `on_answer` gets the result or a message, unless it is cancelled.
---@param command string
---@param place cn.Place
---@param options table<string, any> further fields of the argument
---@param on_answer fun(result: table?, problem: string?)
---@return fun() cancel
function M.run(command, place, options, on_answer)
  local client = M.client(place.buffer)
  if not client then
    on_answer(nil, M.problem() or "no server is attached to this buffer. Try :CnRestart, or see :checkhealth cn.")
    return function() end
  end
  local range = places.to_range(place, client.offset_encoding)
  local argument = { uri = vim.uri_from_bufnr(place.buffer), range = range, notation = "auto" }
  local params = { command = command, arguments = { vim.tbl_extend("force", argument, options) } }
  local is_wanted = true
  local _, id = client:request("workspace/executeCommand", params, function(problem, result)
    problem, result = without_nulls(problem), without_nulls(result)
    if is_wanted and not (problem and problem.code == CANCELLED) then
      on_answer(result, problem and problem.message)
    end
    is_wanted = false
  end, place.buffer)
  return function()
    if is_wanted and id and client.requests[id] then
      client:cancel_request(id)
    end
    is_wanted = false
  end
end

---Cancels the running commands, and the queries that show progress.
function M.cancel()
  for _, client in ipairs(vim.lsp.get_clients({ name = "cn" })) do
    for id, request in pairs(client.requests) do
      if request.method == "workspace/executeCommand" and request.type == "pending" then
        client:cancel_request(id)
      end
    end
    for token in pairs(client.progress.pending) do
      client:notify("window/workDoneProgress/cancel", { token = token })
    end
  end
end

function M.restart()
  local clients = vim.lsp.get_clients({ name = "cn" })
  for _, client in ipairs(clients) do
    client:stop()
  end
  vim.wait(2000, function()
    return #vim.lsp.get_clients({ name = "cn" }) == 0
  end)
  -- This has lsp/cn.lua read again, which may find another binary now.
  vim.lsp.config("cn", {})
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "cn" then
      -- Setting the file type is what starts a server.
      vim.bo[buffer].filetype = "cn"
    end
  end
end

return M
