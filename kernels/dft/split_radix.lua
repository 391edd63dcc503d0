-- Split radix: a DFT of n points from one of n/2 and two of n/4, down to sub-plans of m and m/2
-- points. It has the fewest operations but sweeps the data once a level, so the search leaves it to
-- the codelets unless it is forced.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local model = require("planner.model")

local LEVEL_SHARE = 2 / 3 -- of the points that each level of the tree touches

---@type DftRule
return {
  name = "split-radix",
  complex = true,
  algorithms = {
    { name = "split-radix", needs = "a multiple of 4", takes = factor.multiple_of(4) },
  },

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    if not setting.algorithm then
      return
    end
    local leaves = dft.derived(setting, dft.PLAIN)
    local m, levels = n // 2, 1
    while m % 2 == 0 do
      if m <= 4 * cost.LARGEST_CODELET or m % 4 ~= 0 then
        local butterflies = levels * dft.vectors_for(setting, n // 4) * LEVEL_SHARE
        local gathers = setting.free and n * model.GATHER or n
        local each = cost.codelet(setting, 4, 1) + 2 * cost.product(setting)
        local cycles = butterflies * each + gathers
        offer(cycles, "", leaves[m], LEVEL_SHARE * n / m, leaves[m // 2], LEVEL_SHARE * n / m)
      end
      m, levels = m // 2, levels + 1
    end
  end,
}
