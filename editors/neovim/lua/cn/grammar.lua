-- Highlights and folds from the project's own grammar, which is compiled on first use.
local checkout = require("cn.checkout")

local M = {}

local GRAMMAR = "cn-syntax/grammar/"
-- Neovim works out all folds again at each change, which is slow in a longer file.
local MOST_FOLDED_LINES = 2000
local is_loaded = false

---@return string library the compiled parser, named after its sources so that it is never stale
local function build()
  local folder = vim.fn.stdpath("cache") .. "/cn"
  local sources = checkout.read(GRAMMAR .. "src/parser.c") .. checkout.read(GRAMMAR .. "src/scanner.c")
  local library = ("%s/%s.so"):format(folder, vim.fn.sha256(sources))
  if not vim.uv.fs_stat(library) then
    vim.fn.mkdir(folder, "p")
    local partial = library .. vim.fn.getpid()
    local compiler = vim.iter({ "cc", "gcc", "clang" }):find(function(name)
      return vim.fn.executable(name) == 1
    end)
    assert(compiler, "there is no C compiler (cc, gcc or clang) on the PATH")
    local command = { compiler, "-O1", "-shared", "-fPIC", "-Isrc", "src/parser.c", "src/scanner.c", "-o", partial }
    local compiled = vim.system(command, { cwd = checkout.root .. "/" .. GRAMMAR, text = true }):wait()
    assert(compiled.code == 0, compiled.stderr)
    assert(vim.uv.fs_rename(partial, library))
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
