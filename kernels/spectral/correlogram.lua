-- The windowed-autocorrelation estimate: a padded DFT and its inverse, then a DFT of the lags.
local parts = require("kernels.spectral.parts")

---@param correlogram Description
---@return Problem?
---@return string? refusal
return function(correlogram)
  local real = correlogram.samples == "real"
  local last = parts.dft(correlogram.size, { real = real })
  return parts.kernel("correlogram", correlogram.size, function(_, offer)
    for _, padded in ipairs(parts.padded_lengths(correlogram.length + correlogram.segment - 1)) do
      local long = parts.dft(padded, { real = real, unforced = true })
      offer(parts.pass(padded, 4), "", long, 1, long, 1, last, 1)
    end
  end)
end
