-- A real DFT of even length: pairs of samples go through a complex DFT of half the length, whose
-- bins are then untangled.
local dft = require("dft")
local host = require("host") ---@type Host
local model = require("model")

local COMPLEX = { real = false }

---@type Rule
return {
  name = "real-half",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    if n % 2 == 0 and n > 2 then
      local bytes = n * (setting.free and host.scalar_bytes or setting.element_bytes / 2)
      local pair = setting.free and 4 * model.interleaving(setting) + (setting.packed and 6 or 7) or 6
      local cost = dft.vectors_for(setting, n // 4) * pair + 2 * model.PASS + model.traffic(2 * bytes, 2.5 * bytes)
      offer(cost, "", dft.derived(setting, COMPLEX)[n // 2], 1)
    end
  end,
}
