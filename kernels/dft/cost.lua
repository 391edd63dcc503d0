-- The costs of a DFT's parts, for one vector of transforms: so for one where the lanes are free.
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local model = require("planner.model")
local weights = require("kernels.dft.weights")

local cost = {}

cost.FOLLOWED_STREAMS = 32 -- that the hardware's prefetcher keeps track of
-- Past this many points, a codelet's spills cost more than a second pass, or its code too much.
cost.LARGEST_CODELET = host.small_code and 8 or host.widest == 1 and 32 or 64
cost.QUICK_PRIME = 13 -- up to here, a prime's codelet is about as good as a composite length's
cost.USABLE_PRIME = 31 -- and up to here, better than a convolution

-- Past this length, tables and scratch should stay within a share of the data. A plan that needs
-- more counts as far dearer, and so is chosen only where there is no other.
cost.BOUNDED_LENGTH, cost.MEMORY_SHARE, cost.WASTE = 1 << 16, 1.22, 50

local DECODED_INSTRUCTIONS = 1000 -- a longer loop starts to leave the cache of decoded instructions
local AMPLE_REGISTERS = 32 -- with fewer, the longest packed codelets only spill
local TEMPORARIES = 4 -- registers that a butterfly needs beside its data
local RESPILLS = 0.4 -- further spills of a value, each time that the excess doubles the registers
local LIVE_SHARE = 1.2 -- of a real codelet's values, over its share of the arithmetic
local UNFUSED_PRODUCT = 1.5 -- a complex product takes six operations in place of four

local LOG2 = model.remembered(function(n)
  return math.log(n, 2)
end)

--- The longest codelet worth its code. Reals take half the registers, and so do packed numbers,
--- but a codelet of those is slow to compile.
---@param setting Setting
---@param thorough? boolean
---@return integer
function cost.longest_codelet(setting, thorough)
  local halved = setting.real
    or thorough and setting.packed and host.registers >= AMPLE_REGISTERS and not setting.convolves
  return cost.LARGEST_CODELET * (halved and 2 or 1)
end

local known_operations = { 0, 4 }

--- About how many real operations a complex codelet has, as kernels/dft/butterfly.c builds it: the
--- counts of split radix, of symmetric sums for a prime, and of two steps for the rest.
---@param n integer
---@return number
local function operations(n)
  if not known_operations[n] then
    local prime = factor.largest_prime(n)
    local part = factor.power_in(n, prime)
    local count
    if prime == 2 then
      local levels = math.log(n, 2)
      count = host.fuses and n * (8 / 3 * levels - 16 / 9) + 2 or 4 * n * levels - 6 * n + 8
    elseif n == prime then
      count = (n - 1) * (host.fuses and n + 3 or 2 * n + 2)
    else
      local twiddles = part == n and (prime - 1) * (n // prime - 1) * (host.fuses and 3 or 6) or 0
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
function cost.codelet(setting, n, share)
  local vectors = n * setting.vectors * math.min(1, share * LIVE_SHARE)
  local arithmetic = share * operations(n) * (setting.packed and weights.packed or 1)
  local excess = math.max(0, vectors + TEMPORARIES - host.registers)
  local doublings = math.log(1 + excess / host.registers, 2)
  local spills = math.max(1, share) * excess * (1 + RESPILLS * doublings)
  local accesses = setting.unrolled and 0 or vectors
  local cycles = arithmetic / 2 + weights.spill * spills + weights.access * accesses + weights.turn
  local instructions = arithmetic + 2 * spills + 4 * vectors
  return cycles * (1 + weights.decoding * model.outside(instructions, DECODED_INSTRUCTIONS))
end

--- Fetching a codelet's instructions, once for its whole loop.
---@param setting Setting
---@param n integer
---@return number
function cost.fetching(setting, n)
  return weights.fetch * operations(n) * setting.vectors
end

--- A product with one complex factor from a table.
---@param setting Setting
---@return number
function cost.product(setting)
  return setting.packed and weights.packed_product
    or weights.split_product * (host.fuses and 1 or UNFUSED_PRODUCT)
end

--- Moving one element's vectors to or from interleaved memory.
---@param setting Setting
---@return number
function cost.interleaving(setting)
  if setting.packed or setting.lanes == 1 then
    return 0
  end
  return host.interleave_cycles
end

--- One element's share of a transposition.
---@param setting Setting
---@return number
function cost.transposition(setting)
  return weights.transpose * setting.vectors * LOG2[setting.lanes]
end

return cost
