-- The short-time Fourier transform: a DFT for each segment, or for each two real ones.
local parts = require("kernels.spectral.parts")

---@param stft Description
---@return Problem?
---@return string? refusal
return function(stft)
  local n, real = stft.size, stft.samples == "real"
  local segments = stft.channels * stft.block / stft.hop
  return parts.kernel("stft", n, function(_, offer)
    local operators = segments * parts.pass(n, 2)
    offer(operators, "", parts.dft(n, { real = real }), segments)
    if real and stft.block >= 2 * stft.hop then
      local separation = segments / 2 * parts.pass(n / 2, 8)
      offer(operators + separation, "paired=yes", parts.dft(n, { split = true }), segments / 2)
    end
  end)
end
