-- Chirp-z (Bluestein): a DFT of any length n is a cyclic convolution of any length from 2n - 2 up.
local chirp = require("kernels.dft.chirp")

---@type Rule
return {
  name = "chirp-z",

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    if chirp.pays(problem) or problem.setting.algorithm then
      chirp.offer(problem, math.max(1, 2 * problem.size - 2), offer, thorough)
    end
  end,
}
