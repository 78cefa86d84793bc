-- Highlighting from the project's own grammar, which is compiled on first use.
local M = {}

local here = assert(vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)))
local grammar = vim.fs.normalize(vim.fs.dirname(here) .. "/../../../../cn-syntax/grammar")
local is_loaded = false

---@param path string
---@return string
local function read(path)
  return table.concat(vim.fn.readfile(grammar .. "/" .. path), "\n")
end

---@return string library the compiled parser, named after its sources so that it is never stale
local function build()
  local folder = vim.fn.stdpath("cache") .. "/cn"
  local library = ("%s/%s.so"):format(folder, vim.fn.sha256(read("src/parser.c") .. read("src/scanner.c")))
  if not vim.uv.fs_stat(library) then
    vim.fn.mkdir(folder, "p")
    local partial = library .. vim.fn.getpid()
    local command = { "cc", "-O1", "-shared", "-fPIC", "-Isrc", "src/parser.c", "src/scanner.c", "-o", partial }
    local compiled = vim.system(command, { cwd = grammar, text = true }):wait()
    assert(compiled.code == 0, compiled.stderr)
    assert(vim.uv.fs_rename(partial, library))
  end
  return library
end

---Highlights the current buffer.
function M.start()
  local ok, problem = pcall(function()
    if not is_loaded then
      assert(vim.treesitter.language.add("cn", { path = build() }))
      vim.treesitter.query.set("cn", "highlights", read("queries/highlights.scm"))
      is_loaded = true
    end
    vim.treesitter.start(0, "cn")
  end)
  if not ok then
    vim.notify_once("CN: highlighting needs the whole checkout and `cc`: " .. problem, vim.log.levels.WARN)
  end
end

return M
