-- The ways to run the two steps of a factored DFT, and what each costs beside its sub-plans. See
-- codegen/rules/middle.h.
local dft = require("dft")
local factor = require("factor")
local host = require("host") ---@type Host
local model = require("model")
local weights = require("weights")

---@class Way
---@field options string
---@field plain Setting of a sub-plan that is a plain DFT
---@field rows Setting of the second step, which convolves if the whole does
---@field wide? integer
---@field factored? boolean
---@field through_output? boolean
---@field prefetch? boolean

local middle = {}

---@param setting Setting
---@param way table the options of a Way
---@return Way
local function complete(setting, way)
  local options = (way.wide and " wide=" .. way.wide or "")
    .. (way.factored and " factored=yes" or "")
    .. (way.through_output and " through=output" or "")
    .. (way.prefetch and " prefetch=yes" or "")
  local changes = { free = false, wide = way.wide, real = false, apart = false, algorithm = false }
  way.options = options:sub(2)
  way.rows = dft.setting(setting, changes)
  way.plain = dft.derived(way.rows, dft.PLAIN)
  return way
end

--- Each size's ways, the usual winner first. From "large" up the twiddles are always factored,
--- which keeps tables and scratch near the size of the data.
local WAYS = {
  small = { {} },
  medium = { {}, { factored = true } },
  large = { { factored = true }, { factored = true, prefetch = true } },
  huge = {
    { factored = true, prefetch = true },
    { factored = true },
    { factored = true, prefetch = true, wide = 2 },
  },
}

---@param setting Setting
---@param n integer complex numbers
---@return string
local function size_class(setting, n)
  local bytes = 2 * n * host.scalar_bytes
  if not setting.free or 3 * bytes <= host.l1_bytes then
    return "small"
  end
  return 2 * bytes > host.l2_bytes and "huge" or n >= 1 << 15 and "large" or "medium"
end

--- The ways worth trying on n complex numbers. Without `thorough`, only the likeliest.
---@param setting Setting
---@param n integer
---@param thorough boolean
---@return Way[]
function middle.ways(setting, n, thorough)
  local class = size_class(setting, n)
  local key = thorough and class or WAYS[class]
  if not setting[key] then
    local ways = {}
    -- Far columns are read at least two cache lines at a time.
    local least = n >= 1 << 15 and setting.free and math.max(1, 128 // setting.element_bytes) or 1
    for i = 1, thorough and #WAYS[class] or 1 do
      local base = WAYS[class][i]
      local wide = (base.wide or 1) * (class == "huge" and least or class == "large" and least // 2 or 1)
      for through = 0, setting.apart and setting.free and not setting.unrolled and 1 or 0 do
        ways[#ways + 1] = complete(setting, {
          wide = wide > 1 and wide or nil,
          factored = base.factored or setting.free and host.small_code and n > 256,
          prefetch = base.prefetch,
          through_output = through == 1,
        })
      end
    end
    setting[key] = ways
  end
  return setting[key]
end

--- A rough cost for each point of one step: its arithmetic, and its passes over the data.
---@param setting Setting
---@param n integer
---@return number
local function roughly(setting, n)
  local levels = math.log(n, 2)
  local easy = math.log(host.registers / setting.vectors, 2)
  local passes = n <= model.LARGEST_CODELET and 1 or math.ceil(levels / (easy + 1))
  return levels + 1.5 * passes + math.max(0, levels / passes - easy) ^ 2 + 1 / levels
end

--- The likeliest values of a in n = a * b. Costing every one would take longer than the plan runs.
---@param setting Setting
---@param n integer
---@param count integer
---@return integer[]
function middle.splits(setting, n, count)
  local divisors, splits, scores = factor.divisors(n), {}, {}
  for i = 2, #divisors - 1 do
    local a, b = divisors[i], n // divisors[i]
    local rows = setting.real and a // 2 or a
    if setting.free or a <= model.LARGEST_CODELET * (setting.real and 2 or 1) or i == 2 then
      local short = rows <= model.LARGEST_CODELET
      local columns = dft.vectors_for(setting, b) / b * (roughly(setting, math.max(2, rows)) + (short and 0 or 1))
      local balance = n >= 1 << 17 and not short and 0.2 * math.abs(math.log(a / b)) or 0
      splits[#splits + 1] = a
      scores[a] = columns + dft.vectors_for(setting, rows) / rows * (roughly(setting, b) + balance)
    end
  end
  table.sort(splits, function(a, b)
    return scores[a] < scores[b] or scores[a] == scores[b] and a < b
  end)
  return table.move(splits, 1, math.min(count, #splits), 1, {})
end

--- Where each lane has a transform, a step costs only its trip through the caches.
---@param setting Setting
---@param n integer
---@param in_time boolean
---@return number
local function cost_in_lanes(setting, n, in_time)
  local bytes = n * setting.element_bytes
  local sweeps = in_time and weights.time_sweeps or weights.frequency_sweeps
  return 2 * model.PASS / setting.wide + model.traffic(sweeps * bytes, 1.5 * bytes * setting.wide)
end

---@param setting Setting
---@param way Way
---@param n integer
---@param direct boolean
---@return number
local function memory_cost(setting, way, n, direct)
  local bytes = 2 * n * host.scalar_bytes
  local table_bytes = (way.factored and 0 or bytes) + (setting.convolves and bytes / 2 or 0)
  local footprint = bytes * (way.through_output and 2 or 3) + table_bytes
  local sweeps = way.through_output and weights.output_sweeps or weights.matrix_sweeps
  local stall = (weights.strided + (direct and 0 or weights.strided_columns))
      * (way.prefetch and weights.prefetched or 1)
    + weights.short_rows * 64 / ((way.wide or 1) * setting.element_bytes)
  local line = stall * model.outside(footprint, host.l2_bytes) + (way.prefetch and weights.prefetch or 0)
  return model.traffic(sweeps * bytes + weights.table_sweeps * table_bytes, footprint) + bytes / 64 * line
end

--- The cost of a matrix of a rows and b columns, apart from its twiddle products.
---@param setting Setting
---@param way Way
---@param a integer
---@param b integer
---@param direct boolean the columns are a codelet, which transposes its own results
---@param in_time? boolean
---@return number
function middle.cost(setting, way, a, b, direct, in_time)
  local rounds = setting.convolves and 2 or 1
  if not setting.free then
    return setting.unrolled and 0 or rounds * cost_in_lanes(setting, a * b, in_time or false)
  end
  local columns, rows = dft.vectors_for(setting, b), dft.vectors_for(setting, a)
  local loads, stores = columns * a, setting.convolves and 0 or rows * b
  local cost = columns * rows * setting.lanes * model.transposition(setting)
    + (loads + stores) * model.interleaving(setting)
    + ((b % setting.lanes > 0 and loads or 0) + (a % setting.lanes > 0 and stores or 0))
      * weights.partial * setting.vectors
  if setting.unrolled then
    return rounds * cost
  end
  if not direct then
    local bytes = a * setting.element_bytes
    local copy = a * weights.copy * setting.vectors + model.traffic(bytes, 1.5 * bytes * (way.wide or 1))
    cost = cost + columns * (model.PASS + copy)
  end
  cost = cost + (direct and model.fetching(setting, a) or 0)
    + (b <= 2 * model.LARGEST_CODELET and model.fetching(setting, b) or 0)
  return rounds * (cost + 2 * model.PASS + memory_cost(setting, way, a * b, direct))
end

--- The twiddle products of a matrix of a rows and b columns.
---@param setting Setting
---@param way Way
---@param a integer
---@param b integer
---@return number
function middle.twiddles(setting, way, a, b)
  local products = dft.vectors_for(setting, b) * (a - 1) * (setting.convolves and 2 or 1)
  return products * model.product(setting) * (way.factored and 1 + weights.second_product or 1)
end

return middle
