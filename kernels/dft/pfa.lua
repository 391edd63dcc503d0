-- Prime-factor algorithm: for coprime a and b, a DFT of a*b points is an a-by-b two-dimensional DFT
-- under an index map, with no twiddle factors between.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local grid = require("kernels.dft.grid")
local model = require("planner.model")
local weights = require("kernels.dft.weights")

local LONGEST = 1024 -- past this, the index maps scatter over more than the first-level cache

---@type DftRule
return {
  name = "pfa",
  complex = true,
  algorithms = {
    {
      name = "pfa",
      needs = "a length with two different prime factors",
      takes = function(n)
        return n > 1 and factor.power_in(n, factor.largest_prime(n)) < n
      end,
    },
  },

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, problem.setting
    -- Across lanes the maps are gathers, which cost more than the twiddles they save.
    local pays = not setting.free and n <= LONGEST and (thorough or setting.unrolled)
    if not pays and not setting.algorithm or dft.is_surely_codelet(problem, thorough) then
      return
    end
    local divisors, shape = factor.divisors(n), grid.shapes(setting, n, false)[1]
    local maps = n * (setting.free and 2 * model.GATHER or setting.unrolled and 0 or weights.lookup)
    for i = 2, #divisors - 1 do
      local a, b = divisors[i], n // divisors[i]
      if (a < b or setting.free) and factor.coprime(a, b) then
        offer(
          grid.cost(setting, shape, a, b, a <= cost.LARGEST_CODELET) + maps, "",
          shape.plain[a], dft.vectors_for(setting, b) * (setting.convolves and 2 or 1),
          shape.rows[b], dft.vectors_for(setting, a)
        )
      end
    end
  end,
}
