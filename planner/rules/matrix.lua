-- A short odd DFT as a product with its matrix, with the bins across the lanes.
local dft = require("dft")
local host = require("host") ---@type Host
local model = require("model")

---@type Rule
return {
  name = "matrix",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    if n % 2 == 1 and n > 1 and n < 128 and setting.free and setting.unrolled and not setting.convolves then
      local half = n // 2
      local groups = dft.vectors_for(setting, half)
      local table_bytes = 2 * half * groups * setting.width * host.scalar_bytes
      local sums = half * setting.vectors * (1.3 + groups * (setting.packed and 1.15 or 1))
      offer(sums + groups * setting.vectors * 6 + model.traffic(table_bytes, table_bytes), "")
    end
  end,
}
