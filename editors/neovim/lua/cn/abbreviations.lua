-- What the text after a backslash stands for.
local M = {}

---@type table<string, string>?
local table_of_symbols

---@return table<string, string> symbols by their abbreviations
function M.all()
  table_of_symbols = table_of_symbols or vim.json.decode(require("cn.checkout").read("editors/symbols.json"))
  return table_of_symbols
end

---@param prefix string
---@return string[] abbreviations sorted
function M.starting_with(prefix)
  local found = vim.tbl_filter(function(name)
    return vim.startswith(name, prefix)
  end, vim.tbl_keys(M.all()))
  table.sort(found)
  return found
end

---A number's exponent has no inverse, so a minus after it is a subtraction.
---@param before string
---@return boolean
local function ends_in_number(before)
  local number = [=[\%([])][⁰¹]*\|\%(^\|[^[:alnum:]_'.]\)_*\l[[:alnum:]_'₀-₉⁰¹]*\)$]=]
  return vim.fn.match(before, number) >= 0
end

---A whole exponent or subscript may follow one backslash: `^10` is `¹⁰`.
---@param typed string
---@param before string the line up to the backslash
---@return string? symbols
function M.symbols_of(typed, before)
  local sign, run = typed:match("^([_^])(..+)$")
  if not sign or (run:find("%d%-") and ends_in_number(before)) then
    return M.all()[typed]
  end
  local symbols = ""
  for letter in run:gmatch(".") do
    if not M.all()[sign .. letter] then
      return nil
    end
    symbols = symbols .. M.all()[sign .. letter]
  end
  return symbols
end

return M
