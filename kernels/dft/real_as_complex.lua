-- A real DFT of any length as a complex one that loads no imaginary parts and stores half its bins.
local dft = require("kernels.dft.dft")

local COMPLEX = { real = false, apart = false }

---@type Rule
return {
  name = "real-as-complex",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    if n % 2 == 1 or setting.algorithm then
      offer(0, "", dft.derived(setting, COMPLEX)[n], 0.95)
    end
  end,
}
