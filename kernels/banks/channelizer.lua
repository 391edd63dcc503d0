-- The polyphase DFT bank: in each hop of frames, a pass of branch filters and a sweep of DFTs.
-- Costs are for one call.
local dft = require("kernels.dft.dft")
local host = require("host") ---@type Host
local model = require("planner.model")
local search = require("planner.search")

local SWEEP_RULES = { require("kernels.transform.sweep") }
local CHAINS = 8 -- independent sums that keep the adders busy
local MOST_HOP_POINTS = 1 << 13 -- unless it takes more to have the fewest rows
local FEWEST_ROWS = host.small_code and 1 or 4 -- that are always offered, to share the taps
local MOST_PRODUCTS = host.small_code and 32 or 1024 -- in one codelet, with the same exception
local OPERAND_REGISTERS = 2 -- a sample and a tap
local PARTIAL_HOP = 0.7 -- more hops in a call that ends inside one, which then runs twice
local TAPS = host.branch_taps()

--- The scalars that the branches give for a frame.
---@param bank Description
---@return integer
local function frame_scalars(bank)
  return (bank.direction == "synthesis" and bank.decimation or bank.size) * (bank.real and 1 or 2)
end

---@param bank Description
---@param frames integer
---@param rows integer
---@param span integer
---@return number
local function branches_cost(bank, frames, rows, span)
  local products = rows * TAPS
  -- Rows that lie a multiple of M samples apart read the same vectors.
  local stride = span > 1 and TAPS or bank.period
  local inputs = math.min(products, rows + (TAPS - 1) * math.min(rows, stride))
  if bank.direction == "synthesis" then
    inputs = math.min(products, TAPS + (rows - 1) * math.min(TAPS, stride))
  end
  local live = rows * (1 + math.min(rows, stride) % rows) + OPERAND_REGISTERS
  local spills = math.max(0, live - host.registers) * TAPS
  local cycles = math.max(products / 2 * math.max(1, CHAINS / 2 / rows), inputs + TAPS / 2 + spills)
  local vectors = math.ceil(span * frame_scalars(bank) / host.widest)
  return frames // (rows * span) * (vectors * (cycles + rows / 2 + 1) + model.PASS)
end

---@param bank Description
---@param frames integer
---@return Problem
local function branches(bank, frames)
  local span = 1 -- the fewest frames that are whole vectors
  local scalars = frame_scalars(bank)
  while bank.period == 1 and span * scalars % host.widest > 0 and frames % (2 * span) == 0 do
    span = 2 * span
  end
  return search.vectors(host.widest, function(_, offer)
    for _, each in ipairs(span > 1 and { 1, span } or { 1 }) do
      for rows = 1, host.registers // 2 do
        local fits = rows <= FEWEST_ROWS or rows * TAPS <= MOST_PRODUCTS
        if fits and frames % (rows * each) == 0 then
          local cost = branches_cost(bank, frames, rows, each)
          offer(0, "", search.leaf("branches", rows, cost, each > 1 and "span=" .. each or ""), 1)
        end
      end
    end
  end)
end

---@param bank Description
---@param frames integer
---@return Sweep
local function spectra(bank, frames)
  return {
    rules = SWEEP_RULES,
    length = bank.size,
    real = bank.real ~= nil,
    contiguous = { true, true },
    loop = frames > 1 and { count = frames, contiguous = { false, false } } or nil,
    count = frames,
    ---@param setting Setting
    ---@return Problem
    transform = function(setting)
      return setting[bank.size]
    end,
  }
end

---@param bank Description
---@return Problem?
---@return string? refusal
return function(bank)
  local refusal = dft.refusal(bank.size)
  if refusal then
    return nil, refusal
  end
  local given = bank.direction == "synthesis" and bank.block or bank.block / bank.decimation
  local frame_bytes = bank.size * (bank.real and 1 or 2) * host.scalar_bytes
  return search.single_rule("", 0, function(_, offer)
    local frames = bank.period
    repeat
      local parts = { branches(bank, frames), 1, spectra(bank, frames), 1 }
      local bytes = frames * frame_bytes
      local window = 2 * TAPS * frame_bytes -- of input and of taps
      local sweeps = model.traffic(2 * bytes + window, 2 * bytes + window)
      local hop = search.single_rule("polyphase", frames, function(_, offer_hop)
        offer_hop(sweeps + 2 * model.PASS, "", table.unpack(parts))
      end)
      local hops = math.max(1, given / frames) + (given % frames > 0 and PARTIAL_HOP or 0)
      local copying = bytes / model.LINE_BYTES -- the hop that starts a call
      offer(copying * bank.channels, "", hop, hops * bank.channels)
      frames = 2 * frames
      local large = frames * bank.size > MOST_HOP_POINTS and frames > FEWEST_ROWS
    until large or frames > math.max(2 * given, host.widest)
  end)
end
