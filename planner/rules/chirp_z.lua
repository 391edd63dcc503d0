-- Chirp-z (Bluestein): a DFT of any length n is a cyclic convolution of any length from 2n - 2 up.
local dft = require("dft")
local factor = require("factor")
local host = require("host") ---@type Host
local model = require("model")

-- The padded length is one of these times a power of two: no gap between them is over an eighth.
local ODD_PARTS = { 1, 9, 5, 3, 25, 7, 15 }

---@type Rule
return {
  name = "chirp-z",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    local pays = factor.largest_prime(n) > math.min(23, model.LARGEST_CODELET) and not setting.convolves
      and (setting.free or factor.is_prime(n))
    if not pays and not setting.algorithm then
      return
    end
    local least = math.max(1, 2 * n - 2)
    local table_bytes = setting.free and 2 * n * host.scalar_bytes or 0
    local cost = 2 * dft.vectors_for(setting, n) * model.product(setting) + model.traffic(2 * table_bytes, 8 * table_bytes)
    for _, padded in ipairs(ODD_PARTS) do
      local odd = padded
      while padded < least do
        padded = 2 * padded
      end
      if padded <= least * (odd == 1 and 2 or 1.2) then
        offer(cost, "", dft.derived(setting, dft.CONVOLUTION)[padded], 0.92) -- half the data is zeros
      end
    end
  end,
}
