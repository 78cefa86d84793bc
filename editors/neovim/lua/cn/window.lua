-- The panel's window and buffer.
local M = {}

local WIDTH = 50

---@type integer?
local buffer

---@return integer? window in the current tab page
local function find()
  local window = buffer and vim.fn.bufwinid(buffer) or -1
  return window ~= -1 and window or nil
end

---@return boolean
function M.is_open()
  return find() ~= nil
end

function M.close()
  local window = find()
  if window then
    pcall(vim.api.nvim_win_close, window, true)
  end
end

function M.focus()
  vim.api.nvim_set_current_win(find() or 0)
end

---@param page cn.Page
function M.draw(page)
  if buffer and vim.api.nvim_buf_is_valid(buffer) then
    page:draw(buffer)
  end
end

---The panel alone must not keep Neovim open.
local function close_with_the_last_window()
  local others = vim.tbl_filter(function(window)
    return window ~= find() and vim.api.nvim_win_get_config(window).relative == ""
  end, vim.api.nvim_tabpage_list_wins(0))
  if #others == 1 and others[1] == vim.api.nvim_get_current_win() then
    M.close()
  end
end

---@param keys table<string, fun()>
function M.open(keys)
  if not (buffer and vim.api.nvim_buf_is_valid(buffer)) then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, "cn://panel")
    vim.bo[buffer].filetype = "cnpanel"
    for key, action in pairs(keys) do
      vim.keymap.set("n", key, action, { buffer = buffer, nowait = true })
    end
    local group = vim.api.nvim_create_augroup("cn.window", {})
    vim.api.nvim_create_autocmd("QuitPre", { group = group, callback = close_with_the_last_window })
  end
  if not find() then
    local width = math.min(WIDTH, math.floor(vim.o.columns / 2))
    local window = vim.api.nvim_open_win(buffer, false, { split = "right", win = -1, width = width, style = "minimal" })
    local options = vim.wo[window][0]
    options.wrap, options.linebreak, options.breakindent = true, true, true
    options.winfixwidth, options.winfixbuf, options.foldenable = true, true, false
    options.statuscolumn, options.statusline = " ", " CN"
  end
end

return M
