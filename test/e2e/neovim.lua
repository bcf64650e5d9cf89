-- Opens a file in headless Neovim with the set-up that docs/editors.md gives, and prints what the server says as JSON.
local function run()
  dofile(vim.env.SETUP)
  vim.cmd('edit ' .. vim.fn.fnameescape(vim.env.FILE))
  assert(vim.wait(90000, function() return #vim.diagnostic.get(0) > 0 end, 50), 'no diagnostics arrived')
  local diagnostics = vim.diagnostic.get(0)

  local function ask(method)
    local params = {
      textDocument = { uri = vim.uri_from_bufnr(0) },
      position = { line = diagnostics[1].lnum, character = diagnostics[1].col },
    }
    local _, answer = next(vim.lsp.buf_request_sync(0, method, params, 90000))
    return answer.result
  end

  io.stdout:write(vim.json.encode({
    diagnostics = diagnostics,
    hover = ask('textDocument/hover'),
    definition = ask('textDocument/definition'),
  }))
end

local ok, problem = pcall(run)
if not ok then io.stderr:write(tostring(problem)) end
vim.cmd(ok and 'qall!' or 'cquit')
