-- The ways to run the two steps of a factored DFT, and what each costs beside its sub-plans. See
-- codegen/rules/middle.h.
local dft = require("dft")
local host = require("host") ---@type Host
local model = require("model")

---@class Way
---@field options string
---@field plain Setting of a sub-plan that is a plain DFT
---@field rows Setting of the second step, which convolves if the whole does
---@field wide integer
---@field factored boolean
---@field through_output boolean
---@field prefetch boolean

local middle = {}

---@param setting Setting
---@param wide integer
---@param factored boolean
---@param through_output boolean
---@param prefetch boolean
---@return Way
local function new_way(setting, wide, factored, through_output, prefetch)
  local options = (wide > 1 and " wide=" .. wide or "") .. (factored and " factored=yes" or "")
    .. (through_output and " through=output" or "") .. (prefetch and " prefetch=yes" or "")
  local rows = dft.setting(setting, {
    free = false, wide = setting.free and wide or nil, real = false, apart = false, algorithm = false,
  })
  return {
    options = options:sub(2), rows = rows, plain = dft.derived(rows, dft.PLAIN),
    wide = wide, factored = factored, through_output = through_output, prefetch = prefetch,
  }
end

--- The ways worth trying on this many bytes of data.
---@param setting Setting
---@param bytes number
---@return Way[]
function middle.ways(setting, bytes)
  local size = (not setting.free or setting.unrolled) and "any"
    or 4 * bytes > host.l2_bytes and (bytes > host.l2_bytes and "huge" or "large")
    or 3 * bytes > host.l1_bytes and "medium" or "small"
  if not setting[size] then
    local ways, line = {}, math.max(1, 128 // setting.element_bytes)
    for _, through in ipairs(size ~= "any" and setting.apart and { false, true } or { false }) do
      if size ~= "huge" then
        ways[#ways + 1] = new_way(setting, 1, false, through, false)
      end
      if size == "medium" or size == "large" then
        ways[#ways + 1] = new_way(setting, 1, true, through, false)
      end
      for _, wide in ipairs((size == "large" or size == "huge") and { line, 2 * line, 4 * line } or {}) do
        ways[#ways + 1] = new_way(setting, wide, true, through, true)
      end
    end
    setting[size] = ways
  end
  return setting[size]
end

--- The cost of a matrix of a rows and b columns, apart from its twiddle products.
---@param setting Setting
---@param way Way
---@param a integer
---@param b integer
---@param direct boolean the columns are a codelet, which transposes its own results
---@return number
function middle.cost(setting, way, a, b, direct)
  local rounds = setting.convolves and 2 or 1
  local overhead = setting.unrolled and 0 or 2 * model.PASS
  if not setting.free then
    local bytes = a * b * setting.element_bytes
    return rounds * (overhead / setting.wide + model.traffic(2 * bytes, 1.5 * bytes * setting.wide))
  end
  local columns, rows = dft.vectors_for(setting, b), dft.vectors_for(setting, a)
  local bytes = 2 * a * b * host.scalar_bytes
  local table_bytes = way.factored and 0 or bytes
  local footprint = bytes * (way.through_output and 2 or 3) + table_bytes + (setting.convolves and bytes or 0)
  local cost = overhead + columns * rows * setting.lanes * model.transposition(setting)
    + (columns * a + (setting.convolves and 0 or rows * b)) * model.interleaving(setting)
    + model.traffic((way.through_output and 3.3 or 4) * bytes + table_bytes, footprint)
  if not direct and not setting.unrolled then
    local column_bytes = a * setting.element_bytes
    cost = cost + columns * (model.PASS + a * 0.5 * setting.vectors + model.traffic(column_bytes, 1.5 * column_bytes * way.wide))
  end
  local row_bytes = way.wide * setting.element_bytes
  local stall = (way.prefetch and 2 or 6) * 128 / row_bytes
  return rounds * (cost + bytes / 64 * stall * model.outside(footprint, host.l2_bytes))
end

--- The twiddle products of a matrix of a rows and b columns.
---@param setting Setting
---@param way Way
---@param a integer
---@param b integer
---@return number
function middle.twiddles(setting, way, a, b)
  return dft.vectors_for(setting, b) * (a - 1) * model.product(setting) * (way.factored and 2 or 1) * (setting.convolves and 2 or 1)
end

return middle
