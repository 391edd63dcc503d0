-- Rader: a DFT of prime length n is a cyclic convolution of n - 1 points, between two permutations.
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local model = require("planner.model")
local weights = require("planner.weights")

---@type Rule
return {
  name = "rader",

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, problem.setting
    if not factor.is_prime(n) then
      return
    end
    -- Rader within Rader doubles the time and adds to the error at each level, and codelets for
    -- large primes are slow to compile.
    local smooth = n > 13 and factor.largest_prime(n - 1) <= (thorough and 31 or 13)
    local pays = smooth and not setting.convolves
    if pays or setting.algorithm then
      local footprint = 3 * n * (setting.free and 2 * host.scalar_bytes or setting.element_bytes)
      local element = (setting.free and model.GATHER or weights.lookup / 2)
        + weights.rader_near * model.outside(footprint, host.l1_bytes)
        + weights.rader_far * model.outside(footprint, host.l2_bytes)
      offer(2 * n * element + 4 * model.PASS, "", dft.derived(setting, dft.CONVOLUTION)[n - 1], 1)
    end
  end,
}
