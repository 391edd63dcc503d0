-- Chirp-z (Bluestein): a DFT of any length n is a cyclic convolution of any length from 2n - 2 up.
local dft = require("dft")
local factor = require("factor")
local host = require("host") ---@type Host
local model = require("model")
local weights = require("weights")

-- The padded length is one of these times a power of two. Each is worth trying up to its own
-- multiple of the least length that would do.
local ODD_PARTS = { { 1, 1.4 }, { 3, 1.21 }, { 5, 1.13 }, { 9, 1.13 } }
local RARE_ODD_PARTS = { { 1, 2 }, { 3, 1.3 }, { 5, 1.2 }, { 9, 1.2 }, { 7, 1.1 }, { 15, 1.1 } }

---@type Rule
return {
  name = "chirp-z",

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, problem.setting
    local pays = factor.largest_prime(n) > math.min(23, model.LARGEST_CODELET)
      and (setting.free or factor.is_prime(n))
      and not setting.convolves
    if not pays and not setting.algorithm then
      return
    end
    local least = math.max(1, 2 * n - 2)
    local table_bytes = setting.free and 2 * n * host.scalar_bytes or 0
    local cost = 2 * dft.vectors_for(setting, n) * model.product(setting)
      + model.traffic(2 * table_bytes, 8 * table_bytes)
    for _, part in ipairs(thorough and RARE_ODD_PARTS or ODD_PARTS) do
      local padded = part[1]
      while padded < least do
        padded = 2 * padded
      end
      if padded <= least * part[2] then
        offer(cost, "", dft.derived(setting, dft.CONVOLUTION)[padded], weights.chirp_pruning)
      end
    end
  end,
}
