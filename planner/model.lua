-- The cost model, in cycles of a core that does two vector operations in each. It need only rank
-- plans. Costs are for one vector of transforms, so for one transform where the lanes are free.
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local weights = require("planner.weights")

local model = {}

model.SECONDS_PER_CYCLE = 0.5e-9
model.PASS = weights.pass
model.GATHER = weights.gather
model.FOLLOWED_STREAMS = 32 -- that the hardware's prefetcher keeps track of
model.LARGEST_CODELET = host.small_code and 8 or host.widest == 1 and 32 or 64

--- The longest codelet worth its code. Reals take half the registers, and so do packed numbers,
--- but a codelet of those is slow to compile.
---@param setting Setting
---@param thorough? boolean
---@return integer
function model.longest_codelet(setting, thorough)
  local roomy = setting.real
    or thorough and setting.packed and host.registers == 32 and not setting.convolves
  return model.LARGEST_CODELET * (roomy and 2 or 1)
end

-- Past this length, tables and scratch should stay within a share of the data. A plan that needs
-- more counts as far dearer, and so is chosen only where there is no other.
model.FRUGAL_LENGTH, model.MEMORY_SHARE, model.WASTE = 1 << 16, 1.22, 50

local FUSED = host.fuses
local DECODED_INSTRUCTIONS = 1000 -- a longer loop starts to leave the cache of decoded instructions

local known_operations = { 0, 4 }

--- About how many real operations a complex codelet has, as kernels/dft/butterfly.c builds it.
---@param n integer
---@return number
local function operations(n)
  if not known_operations[n] then
    local prime = factor.largest_prime(n)
    local part = factor.power_in(n, prime)
    local count
    if prime == 2 then
      local levels = math.log(n, 2)
      count = FUSED and n * (8 / 3 * levels - 16 / 9) + 2 or 4 * n * levels - 6 * n + 8
    elseif n == prime then
      count = (n - 1) * (FUSED and n + 3 or 2 * n + 2)
    else
      local twiddles = part == n and (prime - 1) * (n // prime - 1) * (FUSED and 3 or 6) or 0
      part = part == n and prime or part
      count = n // part * operations(part) + part * operations(n // part) + twiddles
    end
    known_operations[n] = count
  end
  return known_operations[n]
end

--- A codelet of n points. `share` is its arithmetic beside that of a complex DFT.
---@param setting Setting
---@param n integer
---@param share number
---@return number cycles
function model.codelet(setting, n, share)
  local vectors = n * setting.vectors * math.min(1, share * 1.2)
  local arithmetic = share * operations(n) * (setting.packed and weights.packed or 1)
  local excess = math.max(0, vectors + 4 - host.registers)
  local spills = math.max(1, share) * excess * (1 + 0.4 * math.log(1 + excess / host.registers, 2))
  local accesses = setting.unrolled and 0 or vectors
  local cycles = arithmetic / 2 + weights.spill * spills + weights.access * accesses + weights.turn
  local instructions = arithmetic + 2 * spills + 4 * vectors
  return cycles * (1 + weights.decoding * model.outside(instructions, DECODED_INSTRUCTIONS))
end

--- Fetching a codelet's instructions, once for its whole loop.
---@param setting Setting
---@param n integer
---@return number
function model.fetching(setting, n)
  return weights.fetch * operations(n) * setting.vectors
end

--- A product with one complex factor from a table.
---@param setting Setting
---@return number
function model.product(setting)
  return setting.packed and weights.packed_product or weights.split_product * (FUSED and 1 or 1.5)
end

--- Moving one element's vectors to or from interleaved memory.
---@param setting Setting
---@return number
function model.interleaving(setting)
  if setting.packed or setting.lanes == 1 then
    return 0
  end
  return host.interleave_cycles
end

--- One element's share of a transposition.
---@param setting Setting
---@return number
function model.transposition(setting)
  return weights.transpose * setting.vectors * math.log(setting.lanes, 2)
end

--- How far a working set has left a cache: from 0 inside it to 1 well outside.
---@param bytes number
---@param capacity integer
---@return number
function model.outside(bytes, capacity)
  local part = bytes / capacity / 2 - 0.35
  return part < 0 and 0 or part > 1 and 1 or part
end

--- Reading or writing `bytes` once, where `footprint` bytes are in use between visits.
---@param bytes number
---@param footprint number
---@return number
function model.traffic(bytes, footprint)
  local second = weights.second_level * model.outside(footprint, host.l1_bytes)
  return bytes / 64 * (second + weights.memory * model.outside(footprint, host.l2_bytes))
end

return model
