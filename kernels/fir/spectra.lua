-- What the FFT forms share. A rough cost picks a few lengths, whose transforms are then planned.
local form = require("kernels.fir.form")
local host = require("host") ---@type Host
local model = require("planner.model")
local search = require("planner.search")
local vectors = require("kernels.dft.vectors")

local spectra = {}

local LENGTHS = { estimate = 2, measure = 3, varied = 6, patient = 6 } -- planned, by effort
local ROUGHNESS = 1.6 -- a rough cost this many times the rival's may still turn out less
local ODD_FACTORS = { 1, 3, 5, 9 } -- of the lengths, beside a power of two
local LEAST_ODD_VECTORS = 8 -- for each unit of such a factor, to keep the lanes full
local MOST_REACHES, SPARE_POINTS = 64, 1024 -- in a length; by then the overlap hardly counts

-- The rough cost of a transform, in cycles.
local LEVEL, TRANSFORM = 2, 40 -- for a vector at each of log2(n) levels, and once
local MIXED_RADIX = 1.1 -- times that, if the length is no power of two
local SWEEPS, FOOTPRINT = 3, 4 -- over its data; and the memory in use, in multiples of that
local INTERLEAVING = 6 -- for each packed vector that is made of real samples

-- The cycles of a hop whose products are not fused.
local PRODUCT, PHASE = 3.5, 4 -- for a vector of bins: one product, and its phase's load and store
local ROW, HOP = 20, 100 -- to start a row of products, and the hop's passes
local STRIDED = 1.2 -- to move a sample of one phase alone

--- One hop of a form at one length.
---@class Hop
---@field periods integer that it advances by
---@field transforms number
---@field fused boolean a transform is a whole convolution
---@field cycles number besides the transforms
---@field anchored? boolean a padded hop does not move the next one
---@field waits? boolean it always waits for whole hops, so its plan does not say so

---@param fir Fir
---@return boolean
function spectra.is_real(fir)
  return not fir.complex_samples and not fir.complex_taps
end

--- The periods that n points hold.
---@param fir Fir
---@param n integer
---@return integer
function spectra.span(fir, n)
  return spectra.is_real(fir) and 2 * n or n
end

--- The periods of a span that the taps take up.
---@param fir Fir
---@return integer
function spectra.overlap(fir)
  return (fir.reach + host.widest - 1) // host.widest * host.widest
end

--- A hop whose phases and parts each have a spectrum.
---@param fir Fir
---@param n integer
---@param periods integer
---@param parts integer
---@return Hop?
function spectra.unfused(fir, n, periods, parts)
  local rows, span = fir.up * fir.down * parts, spectra.span(fir, n)
  if rows > host.most_bins // n then
    return nil
  end
  local bytes = 4 * rows * n * host.scalar_bytes -- the complex bins of input and taps
  local strided = (fir.down > 1 and fir.down * span or 0) + (fir.up > 1 and fir.up * periods or 0)
  local products = (PRODUCT * rows + PHASE * (fir.up + fir.down)) * n / host.widest + ROW * rows
  local cycles = products + model.traffic(bytes, bytes) + STRIDED * strided + HOP
  return { periods = periods, transforms = fir.up + fir.down, fused = false, cycles = cycles }
end

--- A form at one length, with its costs for a block.
---@class Length
---@field n integer
---@field fused boolean
---@field transforms number
---@field cycles number besides the transforms
---@field options string
---@field cost number roughly, with them

---@param fir Fir
---@param n integer
---@param hop? Hop
---@return Length?
local function length_of(fir, n, hop)
  if not hop or hop.periods * math.max(fir.up, fir.down) > host.most_hop_frames then
    return nil
  end
  local hops, overhead, wait = form.hops(fir, hop.periods)
  if hop.anchored and wait == "" and fir.block % (hop.periods * fir.down) > 0 then
    hops = fir.block / (hop.periods * fir.down) + 1
  end
  local transforms, cycles = hops * hop.transforms, hops * hop.cycles + overhead
  local each = n * math.log(n, 2) * LEVEL / host.widest + TRANSFORM
  local bytes = 2 * n * host.scalar_bytes
  each = each * (n & (n - 1) == 0 and 1 or MIXED_RADIX)
  each = (each + SWEEPS * model.traffic(bytes, FOOTPRINT * bytes)) * (hop.fused and 2 or 1)
  return {
    n = n,
    fused = hop.fused,
    transforms = transforms,
    cycles = cycles,
    options = hop.waits and "" or wait:sub(2),
    cost = transforms * each + cycles,
  }
end

---@param rule FftRule
---@param fir Fir
---@return Length[] cheapest first
local function lengths_for(rule, fir)
  local lengths = {}
  local most = math.min(host.most_bins, MOST_REACHES * fir.reach + SPARE_POINTS)
  for _, odd in ipairs(ODD_FACTORS) do
    local n = odd == 1 and 2 or odd * host.widest * LEAST_ODD_VECTORS
    while n <= most do
      lengths[#lengths + 1] = length_of(fir, n, rule.hop(fir, n))
      n = 2 * n
    end
  end
  table.sort(lengths, function(a, b)
    return a.cost < b.cost
  end)
  return lengths
end

---@class FftRule: FirRule
---@field hop fun(fir: Fir, n: integer): Hop?

--- The `plan` of an FFT form.
---@param rule FftRule
---@param fir Fir
---@param rival number
---@return Problem
---@return number cost
function spectra.plan(rule, fir, rival)
  local lengths, offers = lengths_for(rule, fir), {}
  for rank = 1, math.min(#lengths, LENGTHS[host.effort]) do
    local length, n = lengths[rank], lengths[rank].n
    rival = math.min(rival, length.cost)
    local settings = vectors.settings({ free = true, convolves = length.fused }, math.sqrt(n))
    for _, setting in ipairs(length.cost < ROUGHNESS * rival and settings or {}) do
      local step = search.single_rule(rule.name, n, function(_, offer)
        offer(length.cycles, length.options, setting[n], length.transforms)
      end)
      local interleaves = setting.packed and not fir.complex_samples
      local shuffles = interleaves and INTERLEAVING * n / setting.lanes or 0
      offers[#offers + 1] = { shuffles * length.transforms, "", vectors.over(setting, step), 1 }
    end
  end
  return search.single_rule("", 0, function(_, offer)
    for _, each in ipairs(offers) do
      offer(table.unpack(each))
    end
  end), rival
end

return spectra
