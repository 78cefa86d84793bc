-- A line that goes on with the item above is indented, and any other starts in the first column.
local M = {}

local UNFINISHED = vim.regex([[\%([,(=→⇒≃≠⇝≺≤]\|\s\%([-=\~]>\|[-+*/%−×]\)\)\s*$]])
-- In `confluent -`, the operator is a name and waits for no operand.
local ENDS_IN_NAME =
  vim.regex([[^#.*\s\%(direct\|confluent\|terminates\|total\|algo\)\s\+[-+*/%−×]\s*$]])
local GOES_ON = vim.regex([[^\s*\%([-=\~]>\|[=!<]=\|[→⇒≃≠⇝≺≤]\|[-+*/%−×]\s\|upto\>\|if\s*|\|if\s\+\d\)]])
-- `where` is also a name, so a binding has to follow, or as much of one as is typed.
local WHERE = vim.regex([[^\s*where\%(\s[^-=→]*$\|[[:space:](][^-=→]*=[=>]\@!\)]])

---@param line integer
---@return string
local function code_of(line)
  return (vim.fn.getline(line):gsub("//.*", ""))
end

---For 'indentexpr'.
---@return integer
function M.of_line()
  local line, open, last, has_where = vim.v.lnum, 0, nil, false
  for above = line - 1, 1, -1 do
    local code = code_of(above)
    last = last or (code:find("%S") and code or nil)
    has_where = has_where or WHERE:match_str(code) ~= nil
    open = open + select(2, code:gsub("%(", "")) - select(2, code:gsub("%)", ""))
    if code:find("^[^%s)]") then
      break
    end
  end
  if has_where and open == 0 and last and last:find(",%s*$") then
    return vim.fn.shiftwidth() + #"where "
  end
  local code = code_of(line)
  local is_unfinished = last and UNFINISHED:match_str(last) and not ENDS_IN_NAME:match_str(last)
  local goes_on = open > 0 or GOES_ON:match_str(code) or WHERE:match_str(code) or is_unfinished
  return goes_on and not code:find("^%s*%)") and vim.fn.shiftwidth() or 0
end

return M
