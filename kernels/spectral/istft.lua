-- The inverse STFT: an inverse DFT for each spectrum, then overlap and add.
local spectral = require("kernels.spectral.spectral")

local OVERLAP_OPERATIONS = 8 -- for each sample: two loads, a product and a store, on sum and weight

---@param istft Description
---@return Problem?
---@return string? refusal
return function(istft)
  local spectra = istft.channels * istft.block
  return spectral.kernel("istft", istft.size, function(_, offer)
    local inverse = spectral.dft(istft.size, { real = istft.samples == "real" })
    offer(spectra * spectral.pass(istft.segment, OVERLAP_OPERATIONS), "", inverse, spectra)
  end)
end
