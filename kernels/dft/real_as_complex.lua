-- A real DFT of any length as a complex one that loads no imaginary parts and stores half its bins.
local dft = require("kernels.dft.dft")

local PRUNED = 0.95 -- of the complex DFT is left once its zeros and unused bins are dropped
local COMPLEX = { real = false, out_of_place = false }

---@type DftRule
return {
  name = "real-as-complex",
  real = true,
  passes_on = true,

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    if n % 2 == 1 or setting.algorithm then
      offer(0, "", dft.derived(setting, COMPLEX)[n], PRUNED)
    end
  end,
}
