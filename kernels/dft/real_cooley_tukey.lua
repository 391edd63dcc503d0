-- Cooley-Tukey on a*b reals: b real DFTs of a points, then a/2 complex DFTs of b points and one
-- real one. No pass is spent on untangling.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local grid = require("kernels.dft.grid")
local model = require("planner.model")
local weights = require("kernels.dft.weights")

local REAL = { real = true }
local REAL_CODELET = { real = true, algorithm = "codelet" }
local IN_SCRATCH = { out_of_place = false }

---@type DftRule
return {
  name = "real-cooley-tukey",
  real = true,

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, dft.derived(problem.setting, IN_SCRATCH)
    if setting.packed or dft.is_surely_codelet(problem, thorough) then
      return
    end
    for _, a in ipairs(grid.splits(setting, n, 2 * (thorough and dft.BREADTH or 1))) do
      local b = n // a
      local direct = a <= cost.longest_codelet(setting)
        and factor.largest_prime(a) <= cost.USABLE_PRIME
      local first_row = setting.free and b / 2 * model.GATHER or 0
      -- With b odd, the rows' middle bins lie on both sides of n/2 and need masks.
      local masked = b % 2 * dft.vectors_for(setting, a // 2) * b * weights.odd_rows
      local parked = (direct or not setting.free) and 0 or n / setting.lanes * weights.real_columns
      for _, shape in ipairs(grid.shapes(setting, n // 2, thorough)) do
        local twiddles = grid.twiddles(setting, shape, a // 2 + 1, b)
        offer(
          grid.cost(setting, shape, a // 2, b, direct) + twiddles + first_row + masked + parked,
          shape.options,
          dft.derived(shape.plain, direct and REAL_CODELET or REAL)[a], dft.vectors_for(setting, b),
          shape.rows[b], dft.vectors_for(setting, a // 2),
          setting[b], 1
        )
      end
    end
  end,
}
