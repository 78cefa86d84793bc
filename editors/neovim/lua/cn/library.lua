-- The server's copies of the library, which are there to be read.
local M = {}

local COPY = "/cn/library%-" .. ("%x"):rep(16) .. "/[^/]+%.cn$"

---@param buffer integer
---@return boolean
local function is_copy(buffer)
  return vim.fs.normalize(vim.api.nvim_buf_get_name(buffer), { expand_env = false }):find(COPY) ~= nil
end

---@param buffer integer
function M.protect(buffer)
  if is_copy(buffer) then
    local options = vim.bo[buffer]
    options.readonly, options.modifiable, options.swapfile = true, false, false
  end
end

---@return vim.lsp.Client? client of the file that the user has most likely come from
local function client_in_use()
  local shown = vim.tbl_map(vim.api.nvim_win_get_buf, vim.api.nvim_tabpage_list_wins(0))
  local buffers = vim.list_extend({ vim.fn.bufnr("#") }, shown)
  return vim.iter(buffers):map(require("cn.server").client):next() or vim.lsp.get_clients({ name = "cn" })[1]
end

---A copy lies outside every project, and a server of its own would know none of the user's files.
---@param buffer integer
---@param on_root fun(folder: string?) without a folder, the user's root markers decide
function M.root_dir(buffer, on_root)
  if is_copy(buffer) then
    local client = client_in_use()
    on_root(client and client.root_dir)
  else
    -- As a root marker, this would also give a copy the root of a repository around the cache.
    on_root(not vim.lsp.config.cn.root_markers and vim.fs.root(buffer, ".git") or nil)
  end
end

return M
