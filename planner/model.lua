-- The cost model, in cycles of a core that does two vector operations in each. It need only rank
-- plans. Costs are for one vector of transforms, so for one transform where the lanes are free.
local factor = require("factor")
local host = require("host") ---@type Host

local model = {}

model.SECONDS_PER_CYCLE = 0.4e-9
model.PASS = 12 -- starting a loop and draining it
model.GATHER = 1.3 -- one complex number, moved alone
model.LARGEST_CODELET = host.small_code and 8 or host.widest == 1 and 32 or 64

local FUSED = host.isa ~= "portable"
local DECODED_INSTRUCTIONS = 1400 -- a longer loop no longer fits the cache of decoded instructions

local known_operations = { 0, 4 }

--- About how many real operations a complex codelet has, as codegen/ir/butterfly.c builds it.
---@param n integer
---@return number
local function operations(n)
  if not known_operations[n] then
    local prime = factor.largest_prime(n)
    local part = factor.power_in(n, prime)
    local count
    if prime == 2 then
      count = FUSED and n * (8 / 3 * math.log(n, 2) - 16 / 9) + 2 or 4 * n * math.log(n, 2) - 6 * n + 8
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

--- A codelet of n points: a DFT, a real one (`share` 0.42) or a convolution.
---@param setting Setting
---@param n integer
---@param share number
---@return number
function model.codelet(setting, n, share)
  local vectors = n * setting.vectors * math.min(1, share * 1.2)
  local arithmetic = share * operations(n) * (setting.packed and 0.58 or 1)
  local excess = math.max(0, vectors + 4 - host.registers)
  local spills = math.max(1, share) * excess * (1 + 0.4 * math.log(1 + excess / host.registers, 2))
  local traffic = setting.unrolled and 0 or vectors
  local instructions = arithmetic + 2 * spills + 2 * traffic + 2 * vectors
  local cycles = arithmetic / 2 + 0.45 * spills + 0.4 * traffic + 1
  return instructions > DECODED_INSTRUCTIONS and 1.15 * cycles or cycles
end

--- A product with one complex factor from a table.
---@param setting Setting
---@return number
function model.product(setting)
  return setting.packed and 1.5 or FUSED and 2 or 3
end

--- Moving one element's vectors to or from interleaved memory.
---@param setting Setting
---@return number
function model.interleaving(setting)
  return (setting.packed or setting.lanes == 1) and 0 or host.isa == "avx2" and 1.5 or 1
end

--- One element's share of a transposition.
---@param setting Setting
---@return number
function model.transposition(setting)
  return 0.6 * setting.vectors * math.log(setting.lanes, 2)
end

--- How far a working set has left a cache: from 0 inside it to 1 well outside.
---@param bytes number
---@param capacity integer
---@return number
function model.outside(bytes, capacity)
  return math.max(0, math.min(1, bytes / capacity - 0.75))
end

--- Reading or writing `bytes` once, where `footprint` bytes are in use between visits.
---@param bytes number
---@param footprint number
---@return number
function model.traffic(bytes, footprint)
  return bytes / 64 * (1.2 * model.outside(footprint, host.l1_bytes) + 8 * model.outside(footprint, host.l2_bytes))
end

return model
