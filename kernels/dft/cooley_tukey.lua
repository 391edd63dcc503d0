-- Cooley-Tukey: a DFT of a*b points is b DFTs of a points, twiddle factors, and a DFTs of b points.
-- With a codelet first it decimates in frequency, and with a codelet last, in time.
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local grid = require("kernels.dft.grid")
local model = require("planner.model")

local RADICES = { radix2 = 2, radix4 = 4 }

---@param problem Dft
---@param offer Offer
---@param way Way
---@param a integer
---@param in_time boolean
---@param thorough boolean
local function offer_split(problem, offer, way, a, in_time, thorough)
  local setting, b = problem.setting, problem.size // a
  local columns, rows = way.plain, way.rows
  local direct = a <= model.LARGEST_CODELET or a == model.longest_codelet(columns, thorough)
  local radix = RADICES[setting.algorithm]
  if radix then
    local next_rule = b == radix and "codelet" or b % radix == 0 and setting.algorithm
    rows = dft.setting(rows, { algorithm = next_rule })
  elseif direct and setting.free and factor.largest_prime(a) < 32 then
    columns = dft.derived(columns, dft.CODELET)
  end
  offer(
    grid.cost(setting, way, a, b, direct, in_time) + grid.twiddles(setting, way, a, b),
    in_time and "in=time" or way.options,
    columns[a], dft.vectors_for(setting, b) * (setting.convolves and 2 or 1),
    rows[b], dft.vectors_for(setting, a)
  )
end

---@type Rule
return {
  name = "cooley-tukey",

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, problem.setting
    if dft.is_surely_codelet(problem, thorough) then
      return
    end
    local radix = RADICES[setting.algorithm]
    local count = (thorough and dft.BREADTH or 1) * (setting.free and 3 or 2)
    for _, a in ipairs(radix and { radix } or grid.splits(setting, n, count)) do
      for _, way in ipairs(grid.ways(setting, n, thorough)) do
        if not way.through_output or a % setting.lanes == 0 then
          offer_split(problem, offer, way, a, false, thorough)
        end
        if not (setting.free or setting.frugal or setting.convolves or radix) then
          offer_split(problem, offer, way, n // a, true, thorough)
        end
      end
    end
  end,
}
