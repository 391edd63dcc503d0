-- A real DFT of even length: pairs of samples go through a complex DFT of half the length, whose
-- bins are then untangled.
local cost = require("kernels.dft.cost")
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local model = require("planner.model")
local weights = require("kernels.dft.weights")

-- Its table is half the data, which is too much beside the scratch of a long transform.
local LONG_HANDICAP = 3
local COMPLEX = { real = false }

---@type DftRule
return {
  name = "real-half",
  real = true,

  ---@param problem Dft
  ---@param offer Offer
  ---@param thorough boolean
  expand = function(problem, offer, thorough)
    local n, setting = problem.size, problem.setting
    if n % 2 == 0 and n > 2 and not dft.is_surely_codelet(problem, thorough) then
      local bytes = n * (setting.free and host.scalar_bytes or setting.element_bytes / 2)
      local pair = (setting.packed and weights.untangle_packed or weights.untangle_split)
        + (setting.free and 4 * cost.interleaving(setting) or 0)
      local memory = setting.unrolled and 0 or 2 * model.PASS + model.traffic(2 * bytes, 2 * bytes)
      local cycles = dft.vectors_for(setting, n // 4) * pair + memory
      local wasteful = n > cost.BOUNDED_LENGTH and setting.free
      offer(cycles, "", dft.derived(setting, COMPLEX)[n // 2], wasteful and LONG_HANDICAP or 1)
    end
  end,
}
