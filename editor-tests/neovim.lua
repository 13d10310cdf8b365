-- What a user does in queue.prob. neovim.test.js judges what they see.

local PATIENCE = 90000

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
      vim.api.nvim_win_close(window, true)
      return table.concat(lines, "\n")
    end
  end
  return ""
end

local function first_error()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
end

local seen = { filetype = vim.bo.filetype }

vim.fn.search("^while")
for _ = 1, PATIENCE / 300 do
  vim.cmd("silent! normal K")
  vim.wait(300)
  seen.hover = floating_text()
  if seen.hover:find("q >= 0", 1, true) then
    break
  end
end

vim.cmd([[%substitute/0\.4/0.6/ | write]])
if vim.wait(PATIENCE, first_error) then
  seen.error, seen.errorLine = first_error().message, first_error().lnum + 1
end

vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
