-- The direct and polyphase forms: rows of each output phase stay in registers.
local form = require("kernels.fir.form")
local host = require("host") ---@type Host
local model = require("planner.model")

local MOST_PHASES = 32 -- with more, the phases of one row overflow any target's registers
local MOST_UNROLLED = host.small_code and 128 or 2400 -- products in one pass, with constant taps
local CHUNK = host.small_code and 64 or 640 -- products in one pass, with taps from a table
local LEAST_DENSITY = 0.25 -- zero taps count this much, since lowering still visits them
local ROWS = { 8, 16, 12, 10, 6, 4, 3, 2, 1 } -- in order of preference
local OPERAND_REGISTERS = 2 -- a sample and a tap
local SKEWS = host.permutes_two and { 1, 2, 4 } or { 1 } -- a shift must be one instruction
local MOST_SKEWED_SUMS = 8 -- in a row; more leave too few rows in the registers

-- Pre-adding turns two products into an addition and a product: three instructions for four, but
-- with fused multiply-adds still two, of which one waits for the other.
local PRE_ADDED = host.fuses and 1.1 or 0.75
local BUSY_SUMS, IDLING = 9, 0.7 -- fewer sums idle the multipliers, by this power of their ratio
local UNHIDDEN = 0.25 -- of the loads or the arithmetic, whichever is less, is not overlapped
local CHUNK_TURN = 4 -- cycles to start a chunk
local SPLITTING = 1.5 -- cycles to load a vector of the window and store it in its phase

--- Shuffles for each vector, to interleave or deinterleave `count` of them.
---@param count integer
---@return number
local function shuffles(count)
  if count % 2 == 0 then
    return 1 + shuffles(count // 2)
  end
  return math.min(count, host.widest) - 1
end

--- How a block goes through its taps.
---@class Tiling
---@field rows integer
---@field chunk integer periods of taps in a pass
---@field skew integer
---@field pre_adds? boolean the samples that symmetric taps meet
---@field channels integer taken together

---@param fir Fir
---@param tiling Tiling
---@return number
local function block_cost(fir, tiling)
  local rows, chunk, skew, lanes = tiling.rows, tiling.chunk, tiling.skew, form.lanes(fir)
  local chunks, sums = fir.reach // chunk + 1, fir.up * (fir.complex_taps and 2 or 1)
  local taps = chunks == 1 and fir.count - fir.zeros or chunk * fir.up * fir.down
  local products = (rows + 1 - 1 / skew) * taps * form.product(fir)
  products = tiling.pre_adds and products * PRE_ADDED or products

  -- Each group of rows loads its own inputs, and taps that lie `stride` periods apart share them.
  local groups = math.ceil(rows / host.direct_rows_at_once(host.registers, sums, skew))
  local stride = math.min(chunk, host.direct_stride(lanes, tiling.channels, rows, chunk))
  local shift = stride * tiling.channels / lanes
  local phases = math.min(fir.down, skew * taps / chunk) -- fewer where whole ones are zero
  local vectors = (stride * rows + groups * (chunk - stride) * shift) / skew * phases
  local live, weights = rows / groups * sums * skew, math.min(rows, chunk / stride) * fir.up
  local crowding = math.max(0, (live + weights + 1) / host.registers - 1)
  local straddling = 1 + host.widest * host.scalar_bytes / model.LINE_BYTES
  local carried = chunks > 1 and rows * sums or 0
  local loading = (vectors * straddling + groups * taps + crowding * products + carried) / 2

  local shifts = (skew - 1) * rows * sums
  local arithmetic = products / 2 * math.max(1, BUSY_SUMS / live) ^ IDLING + shifts
  local cycles = math.max(arithmetic, loading) + UNHIDDEN * math.min(arithmetic, loading)
  local decoding = form.decoding(products + vectors + groups * taps)
  local interleaving = rows * fir.up * (1 + shuffles(fir.up)) * host.zip_shuffles
  return chunks * (cycles + CHUNK_TURN) * decoding + interleaving + 2 * carried
end

--- Each hop splits its whole window into phases, so a longer one wastes less on the history.
---@param fir Fir
---@param tiling Tiling
---@param offer LeafOffer
local function offer_hops(fir, tiling, offer)
  local steps, lanes = fir.reach + 1, form.lanes(fir)
  local block_bytes = host.scalar_bytes * host.widest * tiling.rows * fir.down
  local most = fir.down > 1 and host.l1_bytes // (2 * block_bytes) or 1
  local options = (tiling.chunk < steps and " chunk=" .. tiling.chunk or "")
    .. (tiling.skew > 1 and " skew=" .. tiling.skew or "")
    .. (tiling.pre_adds and " fold=yes" or "")
  local cycles, blocks = block_cost(fir, tiling), 1
  repeat
    local periods = blocks * tiling.rows * lanes
    local window = fir.down > 1 and ((periods + steps) / lanes + 1) * fir.down or 0
    local hops, overhead, wait = form.hops(fir, periods, tiling.channels > 1)
    local cost = hops * (blocks * cycles + window * (SPLITTING + shuffles(fir.down))) + overhead
    offer(cost, tiling.rows, (blocks > 1 and " blocks=" .. blocks or "") .. options .. wait)
    blocks = 2 * blocks
  until blocks > most
end

---@param fir Fir
---@param rows integer
---@param channels integer
---@param offer LeafOffer
local function offer_rows(fir, rows, channels, offer)
  local steps, lanes = fir.reach + 1, form.lanes(fir)
  local each = rows * fir.up * fir.down * (fir.complex_taps and 2 or 1)
  local chunk = math.max(1, CHUNK // each)
  chunk = chunk > lanes and chunk // lanes * lanes or chunk
  local products = steps * each * math.max(LEAST_DENSITY, 1 - fir.zeros / fir.count)
  local unrolled = chunk < steps and products <= MOST_UNROLLED and steps or nil
  for _, periods in ipairs({ math.min(chunk, steps), unrolled }) do
    for _, skew in ipairs(SKEWS) do
      if skew == 1 or channels == 1 and skew <= periods and skew * fir.up <= MOST_SKEWED_SUMS then
        offer_hops(fir, { rows = rows, chunk = periods, skew = skew, channels = channels }, offer)
      end
    end
    -- Pre-adding excludes a skew, and is offered only where that is not.
    if periods == steps and fir.symmetric and fir.up == 1 and #SKEWS == 1 then
      local tiling = { rows = rows, chunk = steps, skew = 1, pre_adds = true, channels = channels }
      offer_hops(fir, tiling, offer)
    end
  end
end

---@type FirRule
return {
  name = "direct",
  needs = "`up` and `down` of at most " .. MOST_PHASES,
  plan = function(rule, fir)
    if fir.down > MOST_PHASES or fir.up > MOST_PHASES then
      return nil
    end
    local most = (host.registers - OPERAND_REGISTERS) // (fir.up * (fir.complex_taps and 2 or 1))
    local channels = fir.up * fir.down == 1 and fir.channels or 1
    return form.leaf(rule.name, fir, channels > 1 and " together=yes" or "", function(offer)
      for _, rows in ipairs(ROWS) do
        if rows <= math.max(1, most) then
          offer_rows(fir, rows, channels, offer)
        end
      end
    end)
  end,
}
