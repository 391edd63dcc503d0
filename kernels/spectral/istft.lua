-- The inverse STFT: an inverse DFT for each spectrum, then overlap and add.
local parts = require("kernels.spectral.parts")

---@param istft Description
---@return Problem?
---@return string? refusal
return function(istft)
  local spectra = istft.channels * istft.block
  return parts.kernel("istft", istft.size, function(_, offer)
    local inverse = parts.dft(istft.size, { real = istft.samples == "real" })
    offer(spectra * parts.pass(istft.segment, 8), "", inverse, spectra)
  end)
end
