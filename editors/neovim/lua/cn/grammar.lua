-- Highlights and folds from the project's own grammar, which is compiled on first use.
local checkout = require("cn.checkout")

local M = {}

local GRAMMAR = "cn-syntax/grammar/"
-- Neovim works out all folds again at each change, which is slow in a longer file.
local MOST_FOLDED_LINES = 2000
local is_loaded = false

local COMPILERS = { "cc", "gcc", "clang", "cl" }
local IS_WINDOWS = vim.fn.has("win32") == 1

---The command runs in an empty folder, where `cl` may leave its other files.
---@param compiler string
---@param output string
---@return string[]
local function command(compiler, output)
  local source = checkout.root .. "/" .. GRAMMAR .. "src"
  local flags = compiler == "cl" and { "-nologo", "-O1", "-LD", "-std:c11", "-utf-8", "-Fe" .. output }
    -- On Windows, clang refuses -fPIC.
    or { "-O1", "-shared", "-std=c11", "-o", output, not IS_WINDOWS and "-fPIC" or nil }
  local inputs = { "-I" .. source, source .. "/parser.c", source .. "/scanner.c" }
  return vim.iter({ compiler, flags, inputs }):flatten():totable()
end

---Tries each compiler that there is, since one may lack its headers or its linker.
---@param library string
local function compile(library)
  local folder, output = library .. vim.fn.getpid(), vim.fs.basename(library)
  local problems = {}
  vim.fn.mkdir(folder, "p")
  for _, compiler in ipairs(COMPILERS) do
    if not vim.uv.fs_stat(library) and vim.fn.executable(compiler) == 1 then
      local compiled = vim.system(command(compiler, output), { cwd = folder, text = true }):wait()
      if compiled.code ~= 0 or not vim.uv.fs_rename(folder .. "/" .. output, library) then
        table.insert(problems, ("%s: %s%s"):format(compiler, compiled.stdout, compiled.stderr))
      end
    end
  end
  vim.fn.delete(folder, "rf")
  local none = ("there is no C compiler (%s) on the PATH"):format(table.concat(COMPILERS, ", "))
  assert(vim.uv.fs_stat(library), #problems > 0 and table.concat(problems, "\n") or none)
end

---@return string library the compiled parser, named after its sources so that it is never stale
local function build()
  local sources = checkout.read(GRAMMAR .. "src/parser.c") .. checkout.read(GRAMMAR .. "src/scanner.c")
  local library = ("%s/cn/%s.%s"):format(vim.fn.stdpath("cache"), vim.fn.sha256(sources), IS_WINDOWS and "dll" or "so")
  if not vim.uv.fs_stat(library) then
    compile(library)
  end
  return library
end

---@return boolean loaded
---@return string? problem
function M.load()
  return pcall(function()
    if is_loaded then
      return
    end
    assert(vim.treesitter.language.add("cn", { path = build() }))
    for _, name in ipairs({ "highlights", "folds" }) do
      if #vim.treesitter.query.get_files("cn", name) == 0 then
        vim.treesitter.query.set("cn", name, checkout.read(GRAMMAR .. "queries/" .. name .. ".scm"))
      end
    end
    is_loaded = true
  end)
end

---Highlights the current buffer, and gives it folds unless the user has a method already.
function M.start()
  local ok, problem = M.load()
  if not ok then
    vim.notify_once("CN: no highlighting; see :checkhealth cn. " .. problem, vim.log.levels.WARN)
    return
  end
  vim.treesitter.start(0, "cn")
  if vim.wo.foldmethod == "manual" and vim.api.nvim_buf_line_count(0) <= MOST_FOLDED_LINES then
    local window = vim.wo[0][0]
    window.foldexpr = "v:lua.vim.treesitter.foldexpr()"
    window.foldlevel = 99
    window.foldmethod = "expr"
  end
end

return M
