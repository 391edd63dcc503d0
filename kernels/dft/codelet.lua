-- A whole transform as straight-line code.
local dft = require("kernels.dft.dft")
local model = require("planner.model")
local weights = require("planner.weights")

---@type Rule
return {
  name = "codelet",

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, problem.setting
    if n <= model.longest_codelet(setting, thorough) or setting.algorithm then
      local halved = setting.real and not setting.packed
      local real_share = n % 2 == 0 and weights.real_share or weights.odd_real_share
      local share = setting.convolves and 2 or halved and real_share or 1
      local product = setting.convolves and n * model.product(setting) or 0
      local single = setting.free and n * setting.vectors / 2 or 0 -- loads of one number each
      local idle = dft.vectors_for(setting, n) < n and 1.05 or 1 -- narrow vectors do as well
      offer(idle * model.codelet(setting, n, share) + product + single, "")
    end
  end,
}
