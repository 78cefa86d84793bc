-- A line that goes on with the item above is indented, and any other starts in the first column.
local M = {}

local UNFINISHED = vim.regex([[\%([,(=→⇒≃≠⇝≺]\|\s\%([-=\~]>\|[-+*/%−×]\)\)\s*$]])
local GOES_ON = vim.regex([[^\s*\%([-=\~]>\|[=!<]=\|[→⇒≃≠⇝≺]\|[-+*/%−×]\s\|upto\>\)]])

---@param line integer
---@return string
local function code_of(line)
  return (vim.fn.getline(line):gsub("//.*", ""))
end

---For 'indentexpr'.
---@return integer
function M.of_line()
  local line, open, last = vim.v.lnum, 0, nil
  for above = line - 1, 1, -1 do
    local code = code_of(above)
    last = last or (code:find("%S") and code or nil)
    open = open + select(2, code:gsub("%(", "")) - select(2, code:gsub("%)", ""))
    if code:find("^[^%s)]") then
      break
    end
  end
  local goes_on = open > 0 or GOES_ON:match_str(code_of(line)) or (last and UNFINISHED:match_str(last))
  return goes_on and not code_of(line):find("^%s*%)") and vim.fn.shiftwidth() or 0
end

return M
