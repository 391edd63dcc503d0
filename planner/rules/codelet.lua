-- A whole transform as straight-line code.
local dft = require("dft")
local model = require("model")

---@type Rule
return {
  name = "codelet",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    if n <= model.LARGEST_CODELET * (setting.real and 2 or 1) or setting.algorithm then
      local share = setting.convolves and 2 or setting.real and not setting.packed and 0.42 or 1
      local product = setting.convolves and n * model.product(setting) or 0
      local idle = dft.vectors_for(setting, n) < n and 1.05 or 1 -- lanes that stay empty
      offer(idle * model.codelet(setting, n, share) + product + (setting.free and n * setting.vectors / 2 or 0), "")
    end
  end,
}
