-- Fourier resampling: a DFT of one length, and an inverse DFT of the other.
local parts = require("kernels.spectral.parts")

---@param resample Description
---@return Problem?
---@return string? refusal
return function(resample)
  local real = resample.samples == "real"
  return parts.kernel("fourier-resample", resample.size, function(_, offer)
    local forward = parts.dft(resample.length, { real = real, unforced = true })
    offer(0, "", forward, 1, parts.dft(resample.size, { real = real }), 1)
  end)
end
