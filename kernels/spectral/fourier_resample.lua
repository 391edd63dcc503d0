-- Fourier resampling: a DFT of one length, and an inverse DFT of the other.
local spectral = require("kernels.spectral.spectral")

---@param resample Description
---@return Problem?
---@return string? refusal
return function(resample)
  local real = resample.samples == "real"
  return spectral.kernel("fourier-resample", resample.size, function(_, offer)
    local forward = spectral.dft(resample.length, { real = real, unforced = true })
    offer(0, "", forward, 1, spectral.dft(resample.size, { real = real }), 1)
  end)
end
