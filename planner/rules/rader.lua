-- Rader: a DFT of prime length n is a cyclic convolution of n - 1 points, between two permutations.
local dft = require("dft")
local factor = require("factor")
local host = require("host") ---@type Host
local model = require("model")

---@type Rule
return {
  name = "rader",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    -- Rader within Rader doubles the time and adds to the error at each level.
    local pays = n > 13 and factor.largest_prime(n - 1) <= 64 and not setting.convolves
    if factor.is_prime(n) and (pays or setting.algorithm) then
      local bytes = n * (setting.free and 2 * host.scalar_bytes or setting.element_bytes)
      local miss = 1.5 * model.outside(3 * bytes, host.l1_bytes) + 12 * model.outside(3 * bytes, host.l2_bytes)
      local cost = 2 * n * ((setting.free and model.GATHER or 0.4) + miss) + 4 * model.PASS
      offer(cost, "", dft.derived(setting, dft.CONVOLUTION)[n - 1], 1)
    end
  end,
}
