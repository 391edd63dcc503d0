-- What the families' cost models share. Costs are in cycles of a core that does two vector
-- operations in each, and need only rank plans.
local host = require("host") ---@type Host
local weights = require("planner.weights")

local model = {}

model.SECONDS_PER_CYCLE = 0.5e-9
model.PASS = weights.pass
model.GATHER = weights.gather
model.LINE_BYTES = 64

-- A cache starts to miss when this share of it is in use, and misses always two capacities later.
local FIRST_MISSES = 0.7
local FITS_BOTH = math.floor(FIRST_MISSES * math.min(host.l1_bytes, host.l2_bytes)) - 1

--- How far a working set has left a cache: from 0 inside it to 1 well outside.
---@param bytes number
---@param capacity integer
---@return number
function model.outside(bytes, capacity)
  local part = (bytes / capacity - FIRST_MISSES) / 2
  return part < 0 and 0 or part > 1 and 1 or part
end

--- Reading or writing `bytes` once, where `footprint` bytes are in use between visits.
---@param bytes number
---@param footprint number
---@return number
function model.traffic(bytes, footprint)
  if footprint <= FITS_BOTH then
    return 0
  end
  local second = weights.second_level * model.outside(footprint, host.l1_bytes)
  local beyond = weights.memory * model.outside(footprint, host.l2_bytes)
  return bytes / model.LINE_BYTES * (second + beyond)
end

--- A table that holds `compute(key)` for any key, and works each out once.
---@generic K, V
---@param compute fun(key: K): V
---@return table<K, V>
function model.remembered(compute)
  return setmetatable({}, {
    __index = function(known, key)
      local value = compute(key)
      known[key] = value
      return value
    end,
  })
end

return model
