-- The shapes of the grid between the two steps of a factored DFT, and what each costs beside
-- its sub-plans. See grid.h.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local model = require("planner.model")
local weights = require("kernels.dft.weights")

---@class GridShape
---@field options string
---@field plain Setting of a sub-plan that is a plain DFT
---@field rows Setting of the second step, which convolves if the whole does
---@field wide integer
---@field factored? boolean
---@field through_output? boolean
---@field prefetch? boolean
---@field bounded boolean it must keep to its share of memory

local grid = {}

local REMEMBERED_PAGES = 1024 -- by the processor's translation buffer
local REMEMBERED_TABLES = 16 -- times the second-level cache: past this, page tables leave it too
local LARGE = 1 << 15 -- points from which a whole table of twiddles crowds out the data
local WIDEST_VECTOR = 16 -- scalars; a group is as wide on every target, to keep twiddles as few
local LANE_FOOTPRINT = 1.5 -- a step's data and its twiddles, over its data

-- Memory beside the grid, as fitted to the sizes of lowered plans.
local EDGE_TABLES = 1.4 -- rows of twiddles and masks that do not shrink with the group
local COLUMN_SCRATCH = 2.3 -- columns of scratch for each lane, where they take several passes

-- The rough cost that picks splits, in levels of butterflies.
local PASS_LEVELS = 1.5 -- one pass over the data
local IMBALANCE = 0.2 -- for each factor of e between two long steps: one then leaves the cache
local BALANCED = 1 << 17 -- points from which that counts

--- Each size's shapes, the usual winner first. `wide` counts the vectors that fill one cache line
--- or, beyond the second-level cache, two.
local SHAPES = {
  small = { {} },
  medium = { {}, { factored = true } },
  large = { { factored = true, wide = 1 }, { factored = true, wide = 2 } },
  huge = {
    { factored = true, wide = 1, prefetch = true },
    { factored = true, wide = 1 },
    { factored = true, wide = 2, prefetch = true },
  },
}

---@param setting Setting
---@param n integer complex numbers
---@return boolean
local function is_bounded(setting, n)
  return setting.free and not setting.convolves
    and n * (setting.real and 2 or 1) > cost.BOUNDED_LENGTH
end

---@param setting Setting
---@param n integer complex numbers
---@return string
local function size_class(setting, n)
  local bytes = 2 * n * host.scalar_bytes
  if not setting.free or 3 * bytes <= host.l1_bytes then
    return "small"
  end
  return 2 * bytes > host.l2_bytes and "huge" or n >= LARGE and "large" or "medium"
end

---@param setting Setting
---@param class string
---@param base table
---@param through_output boolean
---@param bounded boolean
---@return GridShape
local function new_shape(setting, class, base, through_output, bounded)
  local lines = class == "huge" and 2 or 1
  local row_bytes = math.max(lines * model.LINE_BYTES, WIDEST_VECTOR * host.scalar_bytes)
  local wide = base.wide and base.wide * math.max(1, row_bytes // setting.element_bytes) or 1
  local factored = base.factored or class == "medium" and host.small_code
  local options = (wide > 1 and " wide=" .. wide or "")
    .. (factored and " factored=yes" or "")
    .. (through_output and " through=output" or "")
    .. (base.prefetch and " prefetch=yes" or "")
  local rows = dft.setting(setting, {
    free = false, real = false, out_of_place = false, algorithm = false,
    wide = setting.free and wide or nil,
    in_place = bounded and not through_output,
  })
  return {
    options = options:sub(2), wide = wide, factored = factored,
    through_output = through_output, prefetch = base.prefetch, bounded = bounded,
    rows = rows, plain = dft.derived(rows, dft.PLAIN),
  }
end

--- The shapes worth trying on n complex numbers. Without `thorough`, only the likeliest.
---@param setting Setting
---@param n integer
---@param thorough boolean
---@return GridShape[]
function grid.shapes(setting, n, thorough)
  local class, bounded = size_class(setting, n), is_bounded(setting, n)
  local all = thorough or bounded
  local key = all and class .. (bounded and " bounded" or "") or SHAPES[class]
  if not setting[key] then
    local shapes = {}
    for i = 1, all and #SHAPES[class] or 1 do
      shapes[#shapes + 1] = new_shape(setting, class, SHAPES[class][i], false, bounded)
      if setting.out_of_place and setting.free and not setting.unrolled then
        shapes[#shapes + 1] = new_shape(setting, class, SHAPES[class][i], true, bounded)
      end
    end
    setting[key] = shapes
  end
  return setting[key]
end

--- By how much tables and scratch overrun their share of the data.
---@param setting Setting
---@param shape GridShape
---@param a integer
---@param b integer
---@param direct boolean
---@return number
local function waste(setting, shape, a, b, direct)
  if not shape.bounded then
    return 0
  end
  local group = setting.lanes * shape.wide
  local padded = dft.vectors_for(setting, a) * setting.lanes / a
  local twiddles = (1 + 1 / a) / group + group * math.min(2, shape.wide) / b + EDGE_TABLES / a
  local share = (shape.through_output and group / a or padded) + twiddles
    + (direct and 0 or COLUMN_SCRATCH * group / b)
    + (setting.real and EDGE_TABLES / a or 0)
  return math.max(0, share - cost.MEMORY_SHARE)
end

--- A rough cost for each point of one step, by its length: its arithmetic, and its passes over the
--- data.
---@param vectors integer as in a Setting
---@return table<integer, number>
local function rough_costs(vectors)
  local easy = math.log(host.registers / vectors, 2)
  return model.remembered(function(n)
    local levels = math.log(math.max(2, n), 2)
    local passes = n <= cost.LARGEST_CODELET and 1 or math.ceil(levels / (easy + 1))
    return levels + PASS_LEVELS * passes + math.max(0, levels / passes - easy) ^ 2 + 1 / levels
  end)
end

local ROUGH_COSTS = { rough_costs(1), rough_costs(2) }

---@param setting Setting
---@param shapes GridShape[]
---@param a integer
---@param b integer
---@param direct boolean
---@return number
local function least_waste(setting, shapes, a, b, direct)
  local least = math.huge
  for _, shape in ipairs(shapes) do
    least = math.min(least, waste(setting, shape, a, b, direct))
  end
  return least
end

--- The likeliest values of a in n = a * b. Costing every one would take longer than the plan runs.
---@param setting Setting
---@param n integer
---@param count integer
---@return integer[]
function grid.splits(setting, n, count)
  local divisors, splits, scores = factor.divisors(n), {}, {}
  local halved, lanes = setting.real and 2 or 1, setting.free and setting.lanes or 1
  local roughly = ROUGH_COSTS[setting.vectors]
  local bounded = is_bounded(setting, n // halved) and grid.shapes(setting, n // halved, false)
  for i = 2, #divisors - 1 do
    local a = divisors[i]
    local b, rows, short = n // a, a // halved, a <= cost.LARGEST_CODELET * halved
    if not (setting.free or short or i == 2) then
      break
    end
    local columns = roughly[rows] + (short and 0 or 1)
    local balance = n >= BALANCED and not short and IMBALANCE * math.abs(math.log(a / b)) or 0
    local score = (b + lanes - 1) // lanes / b * columns
      + (rows + lanes - 1) // lanes / rows * (roughly[b] + balance)
      + (bounded and cost.WASTE * least_waste(setting, bounded, rows, b, short) or 0)
    -- Insert it after those that are as good, and let the last drop out.
    local place = #splits + 1
    while place > 1 and score < scores[place - 1] do
      splits[place], scores[place] = splits[place - 1], scores[place - 1]
      place = place - 1
    end
    splits[place], scores[place] = a, score
    splits[count + 1] = nil
  end
  return splits
end

--- Where each lane has a transform, a step costs only its trip through the caches.
---@param setting Setting
---@param n integer
---@param in_time boolean
---@return number
local function cost_in_lanes(setting, n, in_time)
  local bytes = n * setting.element_bytes
  local sweeps = in_time and weights.time_sweeps or weights.frequency_sweeps
  local footprint = LANE_FOOTPRINT * bytes * setting.wide
  return 2 * model.PASS / setting.wide + model.traffic(sweeps * bytes, footprint)
end

---@param setting Setting
---@param shape GridShape
---@param n integer
---@param streams integer? rows that the first step reads at once, if it is a single pass
---@return number
local function memory_cost(setting, shape, n, streams)
  local bytes = 2 * n * host.scalar_bytes
  local table_bytes = (shape.factored and 0 or bytes) + (setting.convolves and bytes / 2 or 0)
  local footprint = bytes * (shape.through_output and 2 or 3) + table_bytes
  local sweeps = shape.through_output and weights.output_sweeps or weights.matrix_sweeps
  local columns = not streams and weights.strided_columns
    or weights.many_streams * model.outside(streams, cost.FOLLOWED_STREAMS)
  local stall = (weights.strided + columns) * (shape.prefetch and weights.prefetched or 1)
    + weights.short_rows * model.LINE_BYTES / (shape.wide * setting.element_bytes)
  local line = stall * model.outside(footprint, host.l2_bytes)
    + (shape.prefetch and weights.prefetch or 0)
  return model.traffic(sweeps * bytes + weights.table_sweeps * table_bytes, footprint)
    + bytes / model.LINE_BYTES * line
end

--- Walks of the page tables, where a step visits more of the caller's pages than the processor
--- remembers. Scratch is on huge pages.
---@param setting Setting
---@param shape GridShape
---@param a integer
---@param b integer
---@return number
local function paging_cost(setting, shape, a, b)
  local far = model.outside(2 * a * b * host.scalar_bytes, REMEMBERED_TABLES * host.l2_bytes)
  if far == 0 then
    return 0
  end
  local visits = 2 * a * b * host.scalar_bytes / (shape.wide * setting.element_bytes)
  local columns, rows = model.outside(a, REMEMBERED_PAGES), model.outside(b, REMEMBERED_PAGES)
  return far * visits * weights.page_walk * (columns + rows * (shape.through_output and 2 or 1))
end

--- The cost of a matrix of a rows and b columns, apart from its twiddle products.
---@param setting Setting
---@param shape GridShape
---@param a integer
---@param b integer
---@param direct boolean the columns are a codelet, which transposes its own results
---@param in_time? boolean
---@return number
function grid.cost(setting, shape, a, b, direct, in_time)
  local rounds = setting.convolves and 2 or 1
  if not setting.free then
    return setting.unrolled and 0 or rounds * cost_in_lanes(setting, a * b, in_time or false)
  end
  local lanes = setting.lanes
  local columns, rows = (b + lanes - 1) // lanes, (a + lanes - 1) // lanes
  local loads, stores = columns * a, setting.convolves and 0 or rows * b
  local cycles = columns * rows * lanes * cost.transposition(setting)
    + (loads + stores) * cost.interleaving(setting)
    + ((b % lanes > 0 and loads or 0) + (a % lanes > 0 and stores or 0))
      * weights.partial * setting.vectors
  if setting.unrolled then
    return rounds * cycles
  end
  if not direct then
    local bytes = a * setting.element_bytes
    local copy = a * weights.copy * setting.vectors
      + model.traffic(bytes, LANE_FOOTPRINT * bytes * shape.wide)
    cycles = cycles + columns * (model.PASS + copy)
  end
  cycles = cycles + (direct and cost.fetching(setting, a) or 0)
    + (b <= 2 * cost.LARGEST_CODELET and cost.fetching(setting, b) or 0)
  cycles = cycles + 2 * model.PASS + memory_cost(setting, shape, a * b, direct and a or nil)
    + paging_cost(setting, shape, a, b)
  return rounds * cycles * (1 + cost.WASTE * waste(setting, shape, a, b, direct))
end

--- The twiddle products of a matrix of a rows and b columns.
---@param setting Setting
---@param shape GridShape
---@param a integer
---@param b integer
---@return number
function grid.twiddles(setting, shape, a, b)
  local products = dft.vectors_for(setting, b) * (a - 1) * (setting.convolves and 2 or 1)
  return products * cost.product(setting) * (shape.factored and 1 + weights.second_product or 1)
end

return grid
