-- Welch's estimate. Real segments go through a complex DFT two at a time, unless there is only one.
local parts = require("kernels.spectral.parts")

---@param welch Description
---@return Problem?
---@return string? refusal
return function(welch)
  local real, single = welch.samples == "real", welch.averages == 1
  local estimates = welch.block and welch.channels * welch.block / (welch.averages * welch.hop) or 1
  local count = estimates * (real and (welch.averages + 1) // 2 or welch.averages)
  return parts.kernel("welch", welch.size, function(_, offer)
    local transform = parts.dft(welch.size, { real = real and single, split = not single })
    offer(count * parts.pass(welch.size, 4), "", transform, count)
  end)
end
