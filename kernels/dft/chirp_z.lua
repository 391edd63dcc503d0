-- Chirp-z (Bluestein): a DFT of any length n is a cyclic convolution of any length from 2n - 2 up.
local chirp = require("kernels.dft.chirp")
local factor = require("kernels.dft.factor")

---@type DftRule
return {
  name = "chirp-z",
  complex = true,
  algorithms = { { name = "chirp-z", needs = "any length", takes = factor.multiple_of(1) } },

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    if chirp.pays(problem) or problem.setting.algorithm then
      chirp.offer(problem, math.max(1, 2 * problem.size - 2), offer, thorough)
    end
  end,
}
