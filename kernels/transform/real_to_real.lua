-- Cosine, sine, Hartley and half-complex transforms: operators around one DFT. See
-- kernels/transform/real_to_real.c.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local model = require("planner.model")

local real_to_real = {}

--- For the kinds that sort their samples: how many of the DFT's loads and stores are sorted.
local SORTS = {
  dct2 = { 1, 0 }, dct3 = { 0, 1 }, dct4 = { 1, 1 },
  dst2 = { 1, 0 }, dst3 = { 0, 1 }, dst4 = { 1, 1 },
}
local IN_SCRATCH = { out_of_place = false }
local SORTED_VECTOR = 1.5 -- cycles to move a vector of samples through the sorting pass
local PACKED_PARTS, SPLIT_PARTS = 2, 0.5 -- cycles to take a vector of bins into its two real parts
local ARRAYS = 4 -- in use at once: the input, the output, the scratch and the table
local SHORTEST_SORT = 12 -- under this, a pass costs more than moving each sample alone

--- The DFT inside an axis of any kind.
---@param kind string
---@param n integer
---@return integer length
---@return boolean real
function real_to_real.core(kind, n)
  if (kind == "dct4" or kind == "dst4") and n % 2 == 0 then
    return n // 2, false
  end
  return kind == "dct1" and 2 * n - 2 or kind == "dst1" and 2 * n + 2 or n, kind ~= "fft"
end

--- The cost of sorting, by the options that ask for each way.
---@param setting Setting
---@param n integer
---@param loads integer
---@param stores integer
---@return {options: string, cycles: number}[]
local function sortings(setting, n, loads, stores)
  if not setting.free or setting.width == 1 or n < SHORTEST_SORT then
    return { { options = "", cycles = 0 } }
  end
  local bytes = n * host.scalar_bytes
  local pass = SORTED_VECTOR * n / setting.width
    + (setting.unrolled and 0 or model.PASS + model.traffic(2 * bytes, ARRAYS * bytes))
  return {
    { options = "", cycles = loads * 2 * n / setting.lanes + stores * n * model.GATHER },
    { options = " reorder=yes", cycles = (loads + stores) * pass },
  }
end

--- A transform of this kind and length, over the DFT that `setting` is for.
---@param kind string
---@param n integer
---@param setting Setting
---@return Problem
function real_to_real.problem(kind, n, setting)
  local length, real = real_to_real.core(kind, n)
  if kind == "fft" or kind == "rfft" then
    return setting[length]
  end
  local core, sorts = dft.derived(setting, IN_SCRATCH)[length], SORTS[kind]
  local vectors = dft.vectors_for(setting, real and length // 2 + 1 or length)
  local parts = vectors * (setting.packed and PACKED_PARTS or SPLIT_PARTS)
  ---@param _ Problem
  ---@param offer Offer
  local function expand(_, offer)
    if setting.packed and not setting.free then -- reals would fill half of each vector
      return
    elseif not sorts or real and sorts[1] == sorts[2] then -- odd type IV gathers instead
      return offer(parts, "", core, 1)
    end
    local rotations, bytes = sorts[1] + sorts[2], n * host.scalar_bytes
    local products = rotations * vectors * cost.product(setting)
    for _, sorting in ipairs(sortings(setting, n, sorts[1], sorts[2])) do
      local cycles = parts + sorting.cycles + products
      if rotations * bytes <= host.l2_bytes / ARRAYS then
        local table_cycles = model.traffic(rotations * bytes, ARRAYS * bytes)
        offer(cycles + table_cycles, sorting.options:sub(2), core, 1)
      end
      if ARRAYS * bytes > host.l1_bytes then
        offer(cycles + products, (sorting.options .. " factored=yes"):sub(2), core, 1)
      end
    end
  end
  return { size = n, rules = { { name = kind, expand = expand } } }
end

return real_to_real
