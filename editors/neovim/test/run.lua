-- Run with `nvim --clean -l run.lua [PART OF A TEST'S NAME]`.
package.path = vim.fs.dirname(vim.fs.abspath(arg[0])) .. "/?.lua;" .. package.path

for _, suite in ipairs({ "features", "typing", "panel", "library", "proofs", "installing" }) do
  require(suite)
end
