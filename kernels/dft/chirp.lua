-- The convolutions that a chirp-z transform can be.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local factor = require("kernels.dft.factor")
local host = require("host") ---@type Host
local model = require("planner.model")
local weights = require("kernels.dft.weights")

local chirp = {}

-- Up to here, a prime's codelet always beats a convolution.
local CODELET_PRIME = math.min(23, cost.LARGEST_CODELET)
local FOOTPRINT = 8 -- the data, the scratch and the spectrum, over one table of the chirp

-- The padded length is one of these times a power of two. Each is worth trying up to its own
-- multiple of the least length that would do.
local ODD_PARTS = { { 1, 1.4 }, { 3, 1.21 }, { 5, 1.13 }, { 9, 1.13 } }
local RARE_ODD_PARTS = { { 1, 2 }, { 3, 1.3 }, { 5, 1.2 }, { 9, 1.2 }, { 7, 1.1 }, { 15, 1.1 } }

--- Whether the length has a prime factor that codelets and Cooley-Tukey do not do well.
---@param problem Dft
---@return boolean
function chirp.pays(problem)
  local n, setting = problem.size, problem.setting
  if setting.convolves then -- the last resort, where Rader is forced on an awkward prime
    return n > cost.LARGEST_CODELET and factor.is_prime(n)
  end
  return factor.largest_prime(n) > CODELET_PRIME and (setting.free or factor.is_prime(n))
end

--- Offers convolutions of `least` points or a few more.
---@param problem Dft
---@param least integer
---@param offer Offer
---@param thorough boolean
function chirp.offer(problem, least, offer, thorough)
  local setting = problem.setting
  local rounds = setting.convolves and 2 or 1
  local table_bytes = setting.free and least * host.scalar_bytes or 0
  local cycles = dft.vectors_for(setting, least) * cost.product(setting)
    + model.traffic(2 * table_bytes, FOOTPRINT * table_bytes)
  for _, part in ipairs(thorough and RARE_ODD_PARTS or ODD_PARTS) do
    local padded = part[1]
    while padded < least do
      padded = 2 * padded
    end
    if padded <= least * part[2] then
      local convolution = dft.derived(setting, dft.CONVOLUTION)[padded]
      offer(rounds * cycles, "", convolution, rounds * weights.chirp_convolution)
    end
  end
end

return chirp
