-- The direct and polyphase forms: rows of each output phase stay in registers.
local form = require("filters.form")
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

--- One block of `rows`, with `chunk` periods of taps at a time.
---@param fir Fir
---@param rows integer
---@param chunk integer
---@param channels integer
---@param fold boolean
---@return number
local function block_cost(fir, rows, chunk, channels, fold)
  local steps, lanes = form.reach(fir) + 1, form.lanes(fir)
  local chunks = (steps + chunk - 1) // chunk
  local taps = chunks == 1 and fir.count - fir.zeros or chunk * fir.up * fir.down
  local products = rows * taps * form.product(fir) * (fold and (host.isa == "portable" and 0.75 or 1.1) or 1)
  local sums = rows * fir.up * (fir.complex_taps and 2 or 1)
  local apart = math.min(chunk, channels < rows and math.max(1, lanes // channels) or chunk)
  local vectors = fir.down * math.min(rows * chunk, apart * (rows - 1) + chunk) * taps / (chunk * fir.up * fir.down)
  local crowding = math.max(0, sums + math.min(rows, chunk / apart) * fir.up + 1 - host.registers) / host.registers
  local straddling = 1 + host.widest * host.scalar_bytes / 64 -- of cache lines
  local loads = vectors * straddling + taps + crowding * products + (chunks > 1 and sums or 0)
  local arithmetic = products / 2 * math.max(1, 9 / sums) ^ 0.7
  local cycles = math.max(arithmetic, loads / 2) + 0.25 * math.min(arithmetic, loads / 2) + 4
  local dealing = rows * fir.up * (1 + shuffles(fir.up)) * (host.isa == "avx2" and 2 or 1)
  return chunks * cycles * form.decoding(products + vectors + taps) + dealing + (chunks > 1 and 2 * sums or 0)
end

---@param fir Fir
---@param rows integer
---@param channels integer
---@param offer fun(cost: number, size: integer, options: string)
local function offer_rows(fir, rows, channels, offer)
  local steps, lanes, period = form.reach(fir) + 1, form.lanes(fir), fir.up * fir.down
  local each = rows * period * (fir.complex_taps and 2 or 1)
  local chunk = math.max(1, CHUNK // each)
  chunk = chunk > lanes and chunk // lanes * lanes or chunk
  local ways = {}
  if steps * each * (1 - fir.zeros / fir.count) <= MOST_UNROLLED or steps == 1 then
    ways[1] = { steps, "" }
    ways[2] = fir.symmetric and fir.up == 1 and { steps, " fold=yes", true } or nil
  end
  ways[#ways + 1] = chunk < steps and { chunk, " chunk=" .. chunk } or nil
  -- Each hop splits its whole window into phases, so a longer one wastes less on the history.
  local most = fir.down > 1 and math.max(1, 16384 // (host.scalar_bytes * fir.down * rows * host.widest)) or 1
  for _, way in ipairs(ways) do
    local cycles, blocks = block_cost(fir, rows, way[1], channels, way[3] or false), 1
    while blocks <= most do
      local periods = blocks * rows * lanes
      local splitting = fir.down > 1 and (periods + steps + lanes) / lanes * fir.down * (1.5 + shuffles(fir.down)) or 0
      local hops, overhead, wait = form.hops(fir, periods, channels > 1)
      local options = (blocks > 1 and " blocks=" .. blocks or "") .. way[2] .. wait
      offer(hops * (blocks * cycles + splitting) + overhead, rows, options)
      blocks = 2 * blocks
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
