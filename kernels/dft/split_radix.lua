-- Split radix: a DFT of n points from one of n/2 and two of n/4, down to sub-plans of m and m/2
-- points. It has the fewest operations but sweeps the data once a level, so the search leaves it to
-- the codelets unless it is forced.
local dft = require("kernels.dft.dft")
local model = require("planner.model")

---@type Rule
return {
  name = "split-radix",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    local leaves = dft.derived(setting, dft.PLAIN)
    local m, levels = n // 2, 1
    while m % 2 == 0 do
      if m <= 4 * model.LARGEST_CODELET or m % 4 ~= 0 then
        local butterflies = levels * dft.vectors_for(setting, n // 4) * 2 / 3
        local gathers = setting.free and n * model.GATHER or n
        local each = model.codelet(setting, 4, 1) + 2 * model.product(setting)
        local cost = butterflies * each + gathers
        offer(cost, "", leaves[m], 2 / 3 * n / m, leaves[m // 2], 2 / 3 * n / m)
      end
      m, levels = m // 2, levels + 1
    end
  end,
}
