-- Cooley-Tukey: a DFT of a*b points is b DFTs of a points, twiddle factors, and a DFTs of b points.
-- With a codelet first it decimates in frequency, and with a codelet last, in time.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local grid = require("kernels.dft.grid")

local RADICES = { radix2 = 2, radix4 = 4 }
-- Splits worth costing in full: with free lanes, the rough ranking misses their idle ones.
local FREE_SPLITS, LANE_SPLITS = 3, 2

---@param problem Dft
---@param offer Offer
---@param shape GridShape
---@param a integer
---@param in_time boolean
---@param thorough boolean
local function offer_split(problem, offer, shape, a, in_time, thorough)
  local setting, b = problem.setting, problem.size // a
  local columns, rows = shape.plain, shape.rows
  local direct = a <= cost.LARGEST_CODELET or a == cost.longest_codelet(columns, thorough)
  local radix = RADICES[setting.algorithm]
  if radix then
    local next_rule = b == radix and "codelet" or b % radix == 0 and setting.algorithm
    rows = dft.setting(rows, { algorithm = next_rule })
  elseif direct and setting.free and factor.largest_prime(a) <= cost.USABLE_PRIME then
    columns = dft.derived(columns, dft.CODELET)
  end
  offer(
    grid.cost(setting, shape, a, b, direct, in_time) + grid.twiddles(setting, shape, a, b),
    in_time and "in=time" or shape.options,
    columns[a], dft.vectors_for(setting, b) * (setting.convolves and 2 or 1),
    rows[b], dft.vectors_for(setting, a)
  )
end

---@type DftRule
return {
  name = "cooley-tukey",
  complex = true,
  algorithms = {
    { name = "radix2", needs = "an even length", takes = factor.multiple_of(2) },
    { name = "radix4", needs = "a multiple of 4", takes = factor.multiple_of(4) },
    {
      name = "cooley-tukey",
      needs = "a composite length",
      takes = function(n)
        return #factor.primes(n) > 1
      end,
    },
  },

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, problem.setting
    if dft.is_surely_codelet(problem, thorough) then
      return
    end
    local radix = RADICES[setting.algorithm]
    local count = (thorough and dft.BREADTH or 1) * (setting.free and FREE_SPLITS or LANE_SPLITS)
    local splits = radix and { radix } or grid.splits(setting, n, count)
    local shapes = grid.shapes(setting, n, thorough)
    for i = 1, #splits do
      for j = 1, #shapes do
        local a, shape = splits[i], shapes[j]
        if not shape.through_output or a % setting.lanes == 0 then
          offer_split(problem, offer, shape, a, false, thorough)
        end
        if not (setting.free or setting.in_place or setting.convolves or radix) then
          offer_split(problem, offer, shape, n // a, true, thorough)
        end
      end
    end
  end,
}
