-- The windowed-autocorrelation estimate: a padded DFT and its inverse, then a DFT of the lags.
local spectral = require("kernels.spectral.spectral")

local POWER_OPERATIONS = 4 -- for each bin: two squares, a store and a load

---@param correlogram Description
---@return Problem?
---@return string? refusal
return function(correlogram)
  local real = correlogram.samples == "real"
  local last = spectral.dft(correlogram.size, { real = real })
  return spectral.kernel("correlogram", correlogram.size, function(_, offer)
    local least = correlogram.length + correlogram.segment - 1
    for _, padded in ipairs(spectral.padded_lengths(least)) do
      local long = spectral.dft(padded, { real = real, unforced = true })
      offer(spectral.pass(padded, POWER_OPERATIONS), "", long, 1, long, 1, last, 1)
    end
  end)
end
