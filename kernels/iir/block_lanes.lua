-- A block of time and the sections' state across the lanes, as a product with a matrix.
local form = require("kernels.iir.form")
local host = require("host") ---@type Host

local CHAINS = { 1, 2, 4 } -- of each sum: more hide the adders' latency, but take registers
local FORWARDING = 10 -- cycles from storing the state to having it in every lane
local LOADS_PER_CYCLE = 1.6 -- of the matrix and the samples; the core's limit is 2

---@type PassCost
local function cost(pass, frames)
  local order, chains = 2 * pass.group, pass.chains
  local outputs, states = math.ceil(frames / pass.width), math.ceil(order / pass.width)
  local products = frames * ((outputs + 1) / 2 + states) + order * (outputs + (states + 1) / 2)
  local sums = pass.reals * (outputs + states) * chains
  local operations = pass.reals * products + sums
  local loads = products + pass.reals * (frames + order)
  local interleaving = pass.reals > 2 and 2 * frames or 0
  local spills = math.max(1, (sums + pass.reals + 2) / host.registers)
  local work = math.max(operations / math.min(2, sums / form.LATENCY), loads / LOADS_PER_CYCLE)
  local recurrence = FORWARDING + form.LATENCY * (order / chains + math.log(chains, 2))
  return math.max(work * spills + interleaving, recurrence) + form.LATENCY, operations
end

---@type IirRule
return {
  expand = function(iir, offer)
    local width = host.widest
    local limits = form.has_spare_lanes(iir) and { 2 * width, width, width // 2 } or {}
    for _, group in ipairs(form.group_sizes(iir.size, limits)) do
      for _, frames in ipairs({ width, 2 * width, 4 * width }) do
        for _, chains in ipairs(CHAINS) do
          local pass = { reals = iir.reals, width = width, frames = frames, chains = chains }
          pass.group = math.min(group, host.max_group)
          offer(form.choice("block-lanes", " chains=" .. chains, iir, pass, cost, cost))
        end
      end
    end
  end,
}
