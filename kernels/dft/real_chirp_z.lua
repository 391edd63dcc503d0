-- Chirp-z for n reals, n odd: with only half the bins, a convolution of 3n/2 points will do.
local chirp = require("kernels.dft.chirp")

---@type DftRule
return {
  name = "real-chirp-z",
  real = true,

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    if problem.size % 2 == 1 and chirp.pays(problem) then
      chirp.offer(problem, problem.size + problem.size // 2, offer, thorough)
    end
  end,
}
