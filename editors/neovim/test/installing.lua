local editor = require("editor")
local lua, keys, sees, test = editor.lua, editor.keys, editor.sees, editor.test

-- What a clone has of the plugin, in a package path with awkward characters.
local function cloned()
  local site = vim.fn.tempname() .. " é"
  local clone = site .. "/pack/plugins/start/cn"
  for _, folder in ipairs({ "plugin", "lua", "ftdetect", "editors/neovim", "cn-syntax/grammar" }) do
    local parent = vim.fs.dirname(clone .. "/" .. folder)
    vim.fn.mkdir(parent, "p")
    assert(vim.system({ "cp", "-R", editor.root .. "/" .. folder, parent }):wait().code == 0)
  end
  return clone, { "--cmd", ("lua vim.opt.packpath:prepend(%q)"):format(site) }
end

local clone, as_package = cloned()

test("the repository's root is a plugin", { "f(x) -> y" }, function()
  sees("Errors()", "[unbound-variable]")
  sees("vim.treesitter.get_parser(0):lang()", "cn")
  keys(":help :CnBuild<CR>")
  sees("vim.fn.getline('.')", "*:CnBuild*")
end, nil, as_package)

for name, arguments in pairs({ ["from the root"] = as_package, ["from editors/neovim"] = false }) do
  test("setup() takes options " .. name, { "#eval <A>" }, function()
    sees("Hints()", "⇝ ⟨A⟩")
    sees("Messages", "`pannel = false` is not an option")
    assert(lua("return vim.fn.maparg('<LocalLeader>r', 'n')") == "")
  end, [[
    require("cn").setup()
    require("cn").setup({})
    require("cn").setup({ mappings = false, pannel = false, settings = { symbols = "unicode" } })
  ]], arguments or nil)
end

-- A real release build takes minutes. This cargo fails once, and then delivers the binary under test.
local tools = vim.fn.tempname()
vim.fn.mkdir(tools)
vim.fn.writefile({
  "#!/bin/sh",
  '[ -e tried ] || { : >tried; echo "error: no linker" >&2; exit 101; }',
  ('for target; do :; done; mkdir -p "$target/release"; cp %q "$target/release/cn"'):format(vim.fn.exepath("cn")),
}, tools .. "/cargo")
vim.fn.setfperm(tools .. "/cargo", "rwx------")

test(":CnBuild builds a missing server in the clone", { "f(x) -> y" }, function()
  sees("Messages", "`cn` is not on the PATH. Run :CnBuild")
  keys(":CnBuild<CR>")
  sees("Messages", "the build has failed:\nerror: no linker")
  keys(":CnBuild<CR>")
  sees("Errors()", "[unbound-variable]")
  sees("Server().config.cmd[1]", vim.uv.fs_realpath(clone) .. "/target/release/cn")
end, ("vim.env.PATH = %q -- no server\nvim.lsp.config('cn', {})"):format(tools .. ":/usr/bin:/bin"), as_package)

-- A `cc` that fails, and a `cl` that checks its flags and then has the real compiler do the work.
local compilers = vim.fn.tempname()
vim.fn.mkdir(compilers)
for name, lines in pairs({
  cc = { "exit 1" },
  cl = {
    'case "$*" in *-LD*-utf-8*) ;; *) exit 2 ;; esac',
    'for each; do shift; case $each in -Fe*) set -- "$@" -o "${each#-Fe}" ;; -I* | *.c) set -- "$@" "$each" ;; esac',
    'done; PATH=/usr/bin:/bin exec cc -shared -fPIC "$@"',
  },
}) do
  vim.fn.writefile(vim.list_extend({ "#!/bin/sh" }, lines), compilers .. "/" .. name)
  vim.fn.setfperm(compilers .. "/" .. name, "rwx------")
end

test("the parser is built with cl where cc fails", { "f(x) -> x" }, function()
  sees("vim.treesitter.get_parser(0):parse()[1]:root():child(0):type()", "rule")
end, ("vim.env.PATH, vim.env.XDG_CACHE_HOME = %q, %q -- no server"):format(compilers, compilers))
