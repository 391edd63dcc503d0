-- Circular convolution with fixed taps: one fused convolution.
local dft = require("kernels.dft.dft")
local search = require("planner.search")
local vectors = require("kernels.dft.vectors")

local PRODUCT_PASS = 4 -- cycles to load a vector of bins, multiply it and store it

---@param description Description
---@return Problem?
---@return string? refusal
return function(description)
  local n = description.size
  if dft.refusal(n) then
    return nil, dft.refusal(n)
  end
  return search.single_rule("", 0, function(_, offer)
    local base = { free = true, convolves = true, algorithm = dft.forced(n) }
    for _, setting in ipairs(vectors.settings(base, math.sqrt(n))) do
      offer(0, "", vectors.over(setting, setting[n]), 1)
      -- Rules for primes cannot fuse the product, so theirs is a pass between two transforms.
      local unfused = dft.setting(setting, { convolves = false })
      offer(PRODUCT_PASS * n / setting.lanes, "", vectors.over(unfused, unfused[n]), 2)
    end
  end)
end
