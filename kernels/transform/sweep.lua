-- All the one-dimensional transforms along one axis. They run one at a time, with the lanes free,
-- or a vector of them at a time.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local model = require("planner.model")
local vectors = require("kernels.dft.vectors")
local weights = require("kernels.dft.weights")

local SHORT_ROWS = 4 -- rows that must fit the second-level cache, for prefetching the next to pay
local SURELY_UNROLLED = 3 -- where so many times the points would still unroll, loops cannot win
local WIDEST = 4 -- times the least group, past which a group's columns leave the first-level cache

---@class Sweep: Problem
---@field transform fun(setting: Setting): Problem
---@field length integer of its DFT
---@field real boolean whether that is a real one
---@field contiguous boolean[] for the input and the output: along the axis
---@field loop? {count: integer, contiguous: boolean[]} the innermost
---@field count integer transforms in the sweep
---@field repeats integer times that the sweep runs
---@field first boolean it reads the input, not what another sweep left in the cache
---@field out_of_place boolean as in a Setting

---@param sweep Sweep
---@return integer
local function complex_points(sweep)
  return sweep.real and sweep.length // 2 + 1 or sweep.length
end

--- Only a codelet sees a whole row at once, as transposing it needs.
---@param sweep Sweep
---@return boolean
local function fits_codelet(sweep)
  return sweep.length <= cost.LARGEST_CODELET * (sweep.real and 2 or 1)
end

---@param sweep Sweep
---@param offer Offer
local function offer_one_at_a_time(sweep, offer)
  local points = complex_points(sweep)
  local base = { free = true, real = sweep.real, out_of_place = sweep.out_of_place }
  base.algorithm = dft.forced(sweep.length)
  local strided_sides = (sweep.contiguous[1] and 0 or 1) + (sweep.contiguous[2] and 0 or 1)
  local cycles = sweep.count * strided_sides * points * 2 * model.GATHER
  -- A row that is done in several passes defeats the hardware's prefetching.
  local row_bytes = 4 * points * host.scalar_bytes
  local footprint = row_bytes * sweep.count * (sweep.first and sweep.repeats or 1)
  local short = sweep.loop and SHORT_ROWS * row_bytes <= host.l2_bytes
  local far = short and model.outside(footprint, 2 * host.l2_bytes) or 0
  local stall = sweep.count * row_bytes / model.LINE_BYTES * weights.strided
  for _, setting in ipairs(vectors.settings(base, math.sqrt(points))) do
    if vectors.may_unroll(setting, points) then
      local unrolled = dft.derived(setting, vectors.UNROLLED)
      local streams = sweep.loop and strided_sides == 0 and footprint > 2 * host.l1_bytes
      local transform = sweep.transform(unrolled)
      offer(cycles, "", vectors.over(unrolled, transform), sweep.count)
      if streams then -- rows this short gain from the next ones being in the first-level cache
        offer(cycles - 1, "", vectors.over(unrolled, transform, " prefetch=near"), sweep.count)
      end
    end
    if not vectors.may_unroll(setting, SURELY_UNROLLED * points) or base.algorithm then
      local transform = sweep.transform(setting)
      offer(cycles + far * stall, "", vectors.over(setting, transform), sweep.count)
      if far > 0 then
        local problem = vectors.over(setting, transform, " prefetch=yes")
        offer(cycles + stall * weights.prefetched, "", problem, sweep.count)
      end
    end
  end
end

--- Moving one element's vectors, when each lane has a transform of its own.
---@param sweep Sweep
---@param setting Setting
---@param side integer
---@return number
local function crossing_cost(sweep, setting, side)
  if sweep.loop.contiguous[side] then
    return cost.interleaving(setting)
  end
  if not sweep.contiguous[side] or not fits_codelet(sweep) then
    return setting.lanes * 2 * model.GATHER
  end
  local points = complex_points(sweep)
  local tiles = math.ceil(points / setting.lanes)
  local masks = points % setting.lanes > 0 and weights.partial * setting.vectors or 0
  return (cost.transposition(setting) + masks) * tiles * setting.lanes / points
end

---@param sweep Sweep
---@param offer Offer
---@param thorough boolean
local function offer_across(sweep, offer, thorough)
  local points, count = complex_points(sweep), sweep.loop.count
  local columns = sweep.loop.contiguous[1] and sweep.loop.contiguous[2]
  local far = columns and model.outside(4 * points * host.scalar_bytes * count, host.l2_bytes) or 0
  -- The hardware follows a few rows by itself. More are fetched late, and evict each other.
  local streams = points <= cost.FOLLOWED_STREAMS
  local strided = streams and 0 or weights.strided + weights.crowded_columns
  local base = { real = sweep.real, algorithm = dft.forced(sweep.length) }
  base.algorithm = base.algorithm or not columns and fits_codelet(sweep) and "codelet"
  for _, setting in ipairs(vectors.settings(base, count)) do
    local groups = (count + setting.lanes - 1) // setting.lanes * (sweep.count // count)
    local moves = crossing_cost(sweep, setting, 1) + crossing_cost(sweep, setting, 2)
    local lines = setting.element_bytes / model.LINE_BYTES
    local least = far > 0 and not streams and math.ceil(2 / lines) or 1
    for wide = least, thorough and columns and WIDEST * least or least, least do
      local chosen = dft.setting(setting, { wide = wide })
      local options = " across=yes" .. (wide > 1 and " wide=" .. wide or "")
      for prefetch = 0, wide == 3 * least and -1 or far > 0 and 1 or 0 do
        local stall = strided * (prefetch == 1 and weights.prefetched or 1)
        local line = far * (stall + (streams and 0 or weights.short_rows / lines / wide))
          + prefetch * weights.prefetch
        local text = options .. (prefetch == 1 and " prefetch=yes" or "")
        local problem = vectors.over(chosen, sweep.transform(chosen), text)
        offer(groups * points * (moves + lines * line), "", problem, groups)
      end
    end
  end
end

---@type Rule
return {
  name = "",

  ---@param sweep Sweep
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(sweep, offer, thorough)
    local loop, contiguous = sweep.loop, sweep.contiguous[1] or sweep.contiguous[2]
    local crosses = loop and (loop.contiguous[1] or loop.contiguous[2])
    if loop and (fits_codelet(sweep) or not contiguous or crosses) then
      offer_across(sweep, offer, thorough)
    end
    if not loop or contiguous or loop.count < host.widest or host.effort == "varied" then
      offer_one_at_a_time(sweep, offer)
    end
  end,
}
