-- One channel in each lane.
local form = require("kernels.iir.form")
local host = require("host") ---@type Host

local SECTION = host.fuses and 4 or 7 -- operations for a sample, once b0 is taken out as a gain
local SECTION_REGISTERS, OPERAND_REGISTERS = 3, 2 -- two of state and a sample; coefficients

---@type PassCost
local function cost(pass, frames)
  local state = 2 * pass.group -- loaded and stored
  local operations = frames * pass.group * SECTION + frames + 2 * state
  local excess = math.max(0, SECTION_REGISTERS * pass.group + OPERAND_REGISTERS - host.registers)
  local recurrence = 2 * form.LATENCY * frames
  local cycles = math.max((operations + frames * excess) / 2, recurrence) + form.LATENCY
  return math.ceil(pass.reals / pass.width) * cycles, operations
end

---@type IirRule|{cost: PassCost}
return {
  cost = cost,
  expand = function(iir, offer)
    local width, most = host.widest, host.registers // SECTION_REGISTERS
    while width > host.narrowest and width >= 2 * iir.reals do
      width = width // 2
    end
    for _, group in ipairs(form.group_sizes(iir.size, { most, most // 2 })) do
      for _, frames in ipairs(host.small_code and { 2 } or form.FRAMES) do
        local pass = { reals = iir.reals, width = width, frames = frames, group = group }
        offer(form.choice("channel-lanes", "", iir, pass, cost, cost))
      end
    end
  end,
}
