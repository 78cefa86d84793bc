-- Opens the examples. They are copied first, so that a change to one does not block an update.
local checkout = require("cn.checkout")

local M = {}

---@return string[]
function M.names()
  local files = vim.fn.readdir(checkout.root .. "/examples", [[v:val =~# '\.cn$']])
  return vim.tbl_map(function(file)
    return vim.fn.fnamemodify(file, ":r")
  end, files)
end

---@param name string? without one, the user chooses
function M.open(name)
  local names = M.names()
  if not name then
    return vim.ui.select(names, { prompt = "CN example:" }, function(chosen)
      if chosen then
        M.open(chosen)
      end
    end)
  elseif not vim.list_contains(names, name) then
    return require("cn.server").refuse("the examples are " .. table.concat(names, ", "))
  end
  local folder = vim.fn.stdpath("data") .. "/cn/examples"
  vim.fn.mkdir(folder, "p")
  -- All of them, so that one can import another. A copy that is there may have been edited, and stays.
  for _, each in ipairs(names) do
    local file = ("/%s.cn"):format(each)
    vim.uv.fs_copyfile(checkout.root .. "/examples" .. file, folder .. file, { excl = true })
  end
  vim.cmd.edit({ ("%s/%s.cn"):format(folder, name), magic = { file = false, bar = false } })
end

return M
