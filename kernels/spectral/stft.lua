-- The short-time Fourier transform: a DFT for each segment, or for each two real ones.
local spectral = require("kernels.spectral.spectral")

local WINDOW_OPERATIONS = 2 -- for each sample: a weight is loaded and multiplied
local SEPARATION_OPERATIONS = 8 -- for each bin of a pair: four sums and four stores

---@param stft Description
---@return Problem?
---@return string? refusal
return function(stft)
  local n, real = stft.size, stft.samples == "real"
  local segments = stft.channels * stft.block / stft.hop
  return spectral.kernel("stft", n, function(_, offer)
    local operators = segments * spectral.pass(n, WINDOW_OPERATIONS)
    offer(operators, "", spectral.dft(n, { real = real }), segments)
    if real and stft.block >= 2 * stft.hop then
      local separation = segments / 2 * spectral.pass(n / 2, SEPARATION_OPERATIONS)
      local both = spectral.dft(n, { split = true })
      offer(operators + separation, "paired=yes", both, segments / 2)
    end
  end)
end
