import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';

const SCRIPT = `
local function lens(pattern)
  local found
  vim.wait(30000, function()
    for _, each in ipairs(vim.lsp.codelens.get(0)) do
      if each.command.title:match(pattern) then found = each end
    end
    if not found then vim.lsp.codelens.refresh() end
    return found ~= nil
  end, 200)
  return found
end
vim.wait(30000, function() return next(vim.lsp.buf_get_clients(0)) ~= nil end)
vim.api.nvim_win_set_cursor(0, { lens('^Solve$').range.start.line + 1, 0 })
vim.ui.select = function(options, _, choose) choose(options[1]) end
vim.lsp.codelens.run()
io.stdout:write(lens('Optimal').command.title)
`;

describe('Neovim', () => {
  it('attaches with the configuration in the docs, and solves', function () {
    if (spawnSync('nvim', ['--version']).error && !process.env.CI) this.skip();
    const home = mkdtempSync(join(tmpdir(), 'contract-neovim-'));
    writeFileSync(join(home, 'init.lua'), /```lua\n(.*?)```/s.exec(readFileSync('docs/neovim.md', 'utf8'))[1]);
    writeFileSync(join(home, 'solve.lua'), SCRIPT);
    symlinkSync(resolve('dist/contract.cjs'), join(home, 'contract'));
    const args = [
      '--headless',
      '-n',
      '-u',
      join(home, 'init.lua'),
      'examples/studio.contract',
      `+luafile ${join(home, 'solve.lua')}`,
      '+qa!',
    ];
    const { stdout, stderr } = spawnSync('nvim', args, {
      env: { HOME: home, PATH: home + delimiter + process.env.PATH },
      encoding: 'utf8',
    });
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    assert.equal(stdout, '✓ Optimal: ana, ben · utility 196/15 ≈ 13.07', stderr);
  });
});
