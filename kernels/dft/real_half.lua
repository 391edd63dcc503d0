-- A real DFT of even length: pairs of samples go through a complex DFT of half the length, whose
-- bins are then untangled.
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local model = require("planner.model")
local weights = require("planner.weights")

local COMPLEX = { real = false }

---@type Rule
return {
  name = "real-half",

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, problem.setting
    if n % 2 == 0 and n > 2 and not dft.is_surely_codelet(problem, thorough) then
      local bytes = n * (setting.free and host.scalar_bytes or setting.element_bytes / 2)
      local pair = (setting.packed and weights.untangle_packed or weights.untangle_split)
        + (setting.free and 4 * model.interleaving(setting) or 0)
      local memory = setting.unrolled and 0 or 2 * model.PASS + model.traffic(2 * bytes, 2 * bytes)
      local cost = dft.vectors_for(setting, n // 4) * pair + memory
      -- Its table is half the data, which is too much beside the scratch of a long transform.
      local wasteful = n > model.FRUGAL_LENGTH and setting.free
      offer(cost, "", dft.derived(setting, COMPLEX)[n // 2], wasteful and 3 or 1)
    end
  end,
}
