-- Bins picked from a whole FFT.
local spectral = require("kernels.spectral.spectral")

---@type BinsRule
return {
  name = "full",
  algorithm = "full",
  expand = function(bins, offer, picking)
    local real = bins.samples == "real"
    offer(picking, "", spectral.dft(bins.size, { real = real, unforced = true }), 1)
  end,
}
