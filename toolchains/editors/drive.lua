-- Works as a user would, through Neovim's own commands, and prints what it saw as JSON.
local seen = {}

local function wait_for(what, holds)
  assert(vim.wait(60000, holds, 20), 'timed out waiting for ' .. what)
end

local function file()
  return vim.fn.expand('%:.')
end

local function go_to(name, text)
  if file() ~= name then vim.cmd('edit ' .. name) end
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V' .. text, 'c') > 0, name .. ' does not hold ' .. text)
end

local function set_line(number, text)
  vim.api.nvim_buf_set_lines(0, number - 1, number, true, { text })
end

local function drive()
  local ready = false
  local client = vim.lsp.start_client({
    cmd = { 'node_modules/.bin/latelink', 'lsp' },
    root_dir = vim.fn.getcwd(),
    on_init = function() ready = true end,
  })
  vim.api.nvim_create_autocmd('BufReadPost', {
    callback = function(event) vim.lsp.buf_attach_client(event.buf, client) end,
  })
  wait_for('the server', function() return ready end)

  go_to('src/Main.mjs', 'App_User')
  vim.lsp.buf.definition()
  wait_for('the definition', function() return file() ~= 'src/Main.mjs' end)
  seen.definition = file() .. ':' .. vim.fn.line('.')

  vim.lsp.buf.references({ includeDeclaration = false })
  wait_for('references', function() return #vim.fn.getqflist() > 0 end)
  seen.references = vim.tbl_map(function(item)
    return vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ':.') .. ':' .. item.lnum
  end, vim.fn.getqflist())
  vim.cmd('cclose')

  go_to('src/Main.mjs', 'App_User')
  local first = vim.fn.getline(1)
  set_line(1, (first:gsub('App_User', 'App_Usr')))
  wait_for('a diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  seen.diagnostic = diagnostic.code .. ' ' .. vim.fn.getline(1):sub(diagnostic.col + 1, diagnostic.end_col)
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  wait_for('the quick fix', function() return #vim.diagnostic.get(0) == 0 end)
  seen.mended = vim.fn.getline(1) == first

  set_line(1, "export const __deps__ = { user: 'App_ ")
  vim.fn.cursor(1, 1000)
  local answers = vim.lsp.buf_request_sync(0, 'textDocument/completion', vim.lsp.util.make_position_params(), 60000)
  seen.completions = vim.tbl_map(function(item) return item.label end, answers[client].result.items)
  set_line(1, first)

  go_to('src/Main.mjs', 'App_User')
  vim.lsp.buf.rename('App_Auth_Member')
  wait_for('the rename', function() return vim.fn.filereadable('src/Auth/Member.mjs') == 1 end)
  vim.cmd('silent wall')
end

local ok, failure = pcall(drive)
io.stdout:write(vim.json.encode(ok and seen or { failure = failure, seen = seen }))
vim.cmd('qall!')
