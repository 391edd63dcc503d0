-- A codelet built from Winograd's modules. It trades multiplications for additions, which gains
-- nothing where both take a cycle, so it is used only when it is asked for.
local host = require("host") ---@type Host
local model = require("planner.model")

local MOST_SCALARS = 4096 -- of a codelet, over all its lanes

---@type Rule
return {
  name = "codelet",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    if n * (setting.free and host.narrowest or setting.width) <= MOST_SCALARS then
      offer(model.codelet(setting, n, 1), "by=" .. setting.algorithm)
    end
  end,
}
