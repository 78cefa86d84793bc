-- The grammar and the table of symbols are shared with the rest of the project.
local M = {}

local here = assert(vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)))

M.root = vim.fs.normalize(vim.fs.dirname(here) .. "/../../../..")

---@param path string from the root of the checkout
---@return string
function M.read(path)
  return table.concat(vim.fn.readfile(M.root .. "/" .. path), "\n")
end

return M
