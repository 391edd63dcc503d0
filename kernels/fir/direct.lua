-- The direct and polyphase forms: rows of each output phase stay in registers.
local form = require("kernels.fir.form")
local host = require("host") ---@type Host

local MOST_PHASES = 32
local MOST_UNROLLED = host.small_code and 128 or 2400 -- products in one pass
local CHUNK = host.small_code and 64 or 640

--- Shuffles for each vector, to deal `count` of them into phases.
---@param count integer
---@return number
local function shuffles(count)
  if count % 2 == 0 then
    return 1 + shuffles(count // 2)
  end
  return math.min(count, host.widest) - 1
end

--- One way through a block's taps.
---@class Way
---@field rows integer
---@field chunk integer periods of taps in a pass
---@field skew integer
---@field fold? boolean
---@field channels integer taken together

---@param fir Fir
---@param way Way
---@return number
local function block_cost(fir, way)
  local rows, chunk, skew, lanes = way.rows, way.chunk, way.skew, form.lanes(fir)
  local chunks, period = form.reach(fir) // chunk + 1, fir.up * fir.down
  local taps = chunks == 1 and fir.count - fir.zeros or chunk * period
  local folding = not way.fold and 1 or host.isa == "portable" and 0.75 or 1.1
  local products = (rows + 1 - 1 / skew) * taps * form.product(fir) * folding
  local sums = fir.up * (fir.complex_taps and 2 or 1)
  local room = (host.registers - 4) // (skew * sums) - (skew > 1 and 1 or 0)
  local groups = math.ceil(rows / math.max(1, room))
  local apart = way.channels <= rows and math.min(chunk, math.ceil(lanes / way.channels)) or chunk
  local phases = math.min(fir.down, skew * taps / chunk) -- fewer where whole ones are zero
  local vectors = (apart * (rows - groups) + groups * chunk) / skew * phases
  local live = rows / groups * sums * skew
  local weights = math.min(rows, chunk / apart) * fir.up
  local crowding = math.max(0, (live + weights + 1) / host.registers - 1)
  local straddling = 1 + host.widest * host.scalar_bytes / 64 -- of cache lines
  local carried = chunks > 1 and rows * sums or 0
  local loads = vectors * straddling + groups * taps + crowding * products + carried
  local arithmetic = products / 2 * math.max(1, 9 / live) ^ 0.7 + (skew - 1) * rows * sums
  local cycles = math.max(arithmetic, loads / 2) + 0.25 * math.min(arithmetic, loads / 2) + 4
  local dealing = rows * fir.up * (1 + shuffles(fir.up)) * (host.isa == "avx2" and 2 or 1)
  return chunks * cycles * form.decoding(products + vectors + groups * taps) + dealing + 2 * carried
end

--- Each hop splits its whole window into phases, so a longer one wastes less on the history.
---@param fir Fir
---@param way Way
---@param offer fun(cost: number, size: integer, options: string)
local function offer_hops(fir, way, offer)
  local steps, lanes = form.reach(fir) + 1, form.lanes(fir)
  local block_bytes = host.scalar_bytes * host.widest * way.rows * fir.down
  local most = fir.down > 1 and host.l1_bytes // (2 * block_bytes) or 1
  local options = (way.chunk < steps and " chunk=" .. way.chunk or "")
    .. (way.skew > 1 and " skew=" .. way.skew or "")
    .. (way.fold and " fold=yes" or "")
  local cycles, blocks = block_cost(fir, way), 1
  repeat
    local periods = blocks * way.rows * lanes
    local window = fir.down > 1 and ((periods + steps) / lanes + 1) * fir.down or 0
    local hops, overhead, wait = form.hops(fir, periods, way.channels > 1)
    local cost = hops * (blocks * cycles + window * (1.5 + shuffles(fir.down))) + overhead
    offer(cost, way.rows, (blocks > 1 and " blocks=" .. blocks or "") .. options .. wait)
    blocks = 2 * blocks
  until blocks > most
end

---@param fir Fir
---@param rows integer
---@param channels integer
---@param offer fun(cost: number, size: integer, options: string)
local function offer_rows(fir, rows, channels, offer)
  local steps, lanes = form.reach(fir) + 1, form.lanes(fir)
  local each = rows * fir.up * fir.down * (fir.complex_taps and 2 or 1)
  local chunk = math.max(1, CHUNK // each)
  chunk = chunk > lanes and chunk // lanes * lanes or chunk
  local products = steps * each * math.max(0.25, 1 - fir.zeros / fir.count)
  local unrolled = chunk < steps and products <= MOST_UNROLLED and steps or nil
  for _, periods in ipairs({ math.min(chunk, steps), unrolled }) do
    -- Only AVX-512 shifts across two vectors in one instruction.
    for _, skew in ipairs(host.isa == "avx512" and channels == 1 and { 1, 2, 4 } or { 1 }) do
      if skew <= periods and (skew == 1 or skew * fir.up <= 8) then
        offer_hops(fir, { rows = rows, chunk = periods, skew = skew, channels = channels }, offer)
      end
    end
    if periods == steps and fir.symmetric and fir.up == 1 and host.isa ~= "avx512" then
      local way = { rows = rows, chunk = steps, skew = 1, fold = true, channels = channels }
      offer_hops(fir, way, offer)
    end
  end
end

---@param fir Fir
---@return Problem[]
return function(fir)
  local most = (host.registers - 2) // (fir.up * (fir.complex_taps and 2 or 1))
  if fir.down > MOST_PHASES or fir.up > MOST_PHASES then
    return {}
  end
  local channels = fir.up * fir.down == 1 and fir.channels or 1
  return {
    form.leaf("direct", fir, channels > 1 and " together=yes" or "", function(offer)
      for _, rows in ipairs({ 8, 16, 12, 10, 6, 4, 3, 2, 1 }) do
        if rows <= math.max(1, most) then
          offer_rows(fir, rows, channels, offer)
        end
      end
    end),
  }
end
