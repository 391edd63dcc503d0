-- Welch's estimate. Real segments go through a complex DFT two at a time, unless there is only one.
local spectral = require("kernels.spectral.spectral")

local POINT_OPERATIONS = 4 -- for each point: two products with the window, and two squares

---@param welch Description
---@return Problem?
---@return string? refusal
return function(welch)
  local real, single = welch.samples == "real", welch.averages == 1
  local estimates = welch.block and welch.channels * welch.block / (welch.averages * welch.hop) or 1
  local count = estimates * (real and (welch.averages + 1) // 2 or welch.averages)
  return spectral.kernel("welch", welch.size, function(_, offer)
    local transform = spectral.dft(welch.size, { real = real and single, split = not single })
    offer(count * spectral.pass(welch.size, POINT_OPERATIONS), "", transform, count)
  end)
end
