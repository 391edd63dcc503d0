-- Rader: a DFT of prime length n is a cyclic convolution of n - 1 points, between two permutations.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local model = require("planner.model")
local weights = require("kernels.dft.weights")

local ARRAYS = 3 -- the input, the output and the scratch between them
local PASSES = 4 -- the first sample and the first bin, each moved twice

---@type DftRule
return {
  name = "rader",
  complex = true,
  algorithms = { { name = "rader", needs = "a prime length", takes = factor.is_prime } },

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
    local largest = thorough and cost.USABLE_PRIME or cost.QUICK_PRIME
    local smooth = n > cost.QUICK_PRIME and factor.largest_prime(n - 1) <= largest
    local pays = smooth and not setting.convolves
    if pays or setting.algorithm then
      local bytes = setting.free and 2 * host.scalar_bytes or setting.element_bytes
      local footprint = ARRAYS * n * bytes
      local element = (setting.free and model.GATHER or weights.lookup / 2)
        + weights.rader_near * model.outside(footprint, host.l1_bytes)
        + weights.rader_far * model.outside(footprint, host.l2_bytes)
      local convolution = dft.derived(setting, dft.CONVOLUTION)[n - 1]
      offer(2 * n * element + PASSES * model.PASS, "", convolution, 1)
    end
  end,
}
