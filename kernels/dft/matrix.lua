-- A short odd DFT as a product with its matrix, with the bins across the lanes.
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local model = require("planner.model")
local weights = require("kernels.dft.weights")

local LONGEST = 127 -- past this, a convolution beats its n^2 products
local SAMPLE_PAIR = 1.3 -- cycles to broadcast two samples, and add and subtract them
local BIN_PAIR = 6 -- cycles to join the sums for a vector of bins, and store both halves

---@type DftRule
return {
  name = "matrix",
  complex = true,

  ---@param problem Dft
  ---@param offer Offer
  expand = function(problem, offer)
    local n, setting = problem.size, problem.setting
    local applies = n % 2 == 1 and setting.free and setting.unrolled and not setting.convolves
    if applies and n > 1 and n <= LONGEST then
      local half = n // 2
      local groups = dft.vectors_for(setting, half)
      local table_bytes = 2 * half * groups * setting.width * host.scalar_bytes
      local weight = setting.packed and weights.matrix_packed or weights.matrix_split
      local cost = setting.vectors * (half * (SAMPLE_PAIR + groups * weight) + BIN_PAIR * groups)
      offer(cost + model.traffic(table_bytes, table_bytes), "")
    end
  end,
}
