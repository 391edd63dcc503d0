-- A short odd DFT as a product with its matrix, with the bins across the lanes.
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local model = require("planner.model")
local weights = require("planner.weights")

---@type Rule
return {
  name = "matrix",

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    local applies = n % 2 == 1 and setting.free and setting.unrolled and not setting.convolves
    if applies and n > 1 and n < 128 then
      local half = n // 2
      local groups = dft.vectors_for(setting, half)
      local table_bytes = 2 * half * groups * setting.width * host.scalar_bytes
      local weight = setting.packed and weights.matrix_packed or weights.matrix_split
      local cost = setting.vectors * (half * (1.3 + groups * weight) + 6 * groups)
      offer(cost + model.traffic(table_bytes, table_bytes), "")
    end
  end,
}
