-- The server knows a buffer by its name. So a buffer without one gets a stand-in until it is first
-- written, and a buffer that changes its name is closed under the old one and opened under the new.
local M = {}

local STAND_IN = "untitled://"

local group = vim.api.nvim_create_augroup("cn.naming", {})

---@param buffer integer
---@return boolean
local function has_stand_in(buffer)
  return vim.startswith(vim.api.nvim_buf_get_name(buffer), STAND_IN)
end

---Without this flag, a write under another name leaves the buffer modified, and `:wq NAME` fails.
---@param event vim.api.keyset.create_autocmd.callback_args
local function count_as_saved(event)
  if has_stand_in(event.buf) and not vim.o.cpoptions:find("+", 1, true) then
    vim.o.cpoptions = vim.o.cpoptions .. "+"
    vim.schedule(function()
      vim.o.cpoptions = vim.o.cpoptions:gsub("%+", "")
    end)
  end
end

---@param event vim.api.keyset.create_autocmd.callback_args
local function take_written_name(event)
  if has_stand_in(event.buf) and vim.api.nvim_get_current_buf() == event.buf then
    -- Neovim adopts the name like this only for a buffer that has none.
    local quietly = { silent = true, keepalt = true }
    vim.cmd.saveas({ event.match, bang = true, magic = { file = false, bar = false }, mods = quietly })
  end
end

---A rename leaves an empty buffer with the old name behind.
local function wipe_old_stand_ins()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if has_stand_in(buffer) and not vim.api.nvim_buf_is_loaded(buffer) then
      vim.api.nvim_buf_delete(buffer, {})
    end
  end
end

---@param buffer integer
function M.start(buffer)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  if vim.bo[buffer].buftype == "" and vim.api.nvim_buf_get_name(buffer) == "" then
    local number = 1
    while vim.fn.bufexists(STAND_IN .. "cn-" .. number) == 1 do
      number = number + 1
    end
    vim.api.nvim_buf_set_name(buffer, STAND_IN .. "cn-" .. number)
  end

  ---@param event string
  ---@param callback fun(event: vim.api.keyset.create_autocmd.callback_args)
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, buffer = buffer, nested = true, callback = callback })
  end
  ---@type vim.lsp.Client[]
  local detached = {}
  on("BufWritePre", count_as_saved)
  on("BufWritePost", take_written_name)
  on("BufFilePre", function()
    detached = vim.lsp.get_clients({ bufnr = buffer, name = "cn" })
    for _, client in ipairs(detached) do
      vim.lsp.buf_detach_client(buffer, client.id)
    end
  end)
  on("BufFilePost", function()
    for _, client in ipairs(vim.api.nvim_buf_get_name(buffer) ~= "" and detached or {}) do
      vim.lsp.buf_attach_client(buffer, client.id)
    end
    vim.schedule(wipe_old_stand_ins)
  end)
end

vim.api.nvim_create_autocmd("BufWriteCmd", {
  group = group,
  pattern = STAND_IN .. "cn-*",
  callback = function()
    require("cn.server").refuse("this buffer has no file name yet; write it with :w NAME.cn")
  end,
})

return M
