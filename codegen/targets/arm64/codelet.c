/* Encodes the nodes that select.c made. Registers are all claimed before an address is formed,
 * because a spill or reload in between could move an anchor. */
#include "codegen/targets/arm64/codelet.h"

#include "codegen/ir/access.h"

/* Instructions until the second of two loads is used, for it to be worth a register now: one that
 * must be freed for it, or one of so many idle ones. */
enum { IMMINENT = 6, PLENTY_IDLE = 3 };

/* The allocator takes low numbers first, so those are the registers that need no saving. */
static int vector(int reg) { return (reg + 16) % MAX_VECTOR_REGISTERS; }

static int after(int reg, int count) {
    return (reg + count + MAX_VECTOR_REGISTERS) % MAX_VECTOR_REGISTERS;
}

static void emit(Registers *r, Instruction instruction) {
    arm64_encode(&r->assembly->code, instruction);
}

static void emit_at(Registers *r, Instruction access, Location at) {
    emit(r, reaching(r, access, at));
}

static void copy(Registers *r, int to, int from) {
    emit(r, (Instruction){A_MOVE_VECTOR, vector(to), .n = vector(from)});
}

static Location further(Location at, int bytes) {
    at.offset += bytes;
    return at;
}

static Instruction whole(Form form, int reg) {
    return (Instruction){form, vector(reg), .bytes = BLOCK_BYTES};
}

static Instruction pair(Form form, int first, int second) {
    return (Instruction){form, vector(first), .m = vector(second), .bytes = BLOCK_BYTES};
}

static void move_two(Registers *r, bool loads, int first, int second, Location at) {
    const Instruction both = pair(loads ? A_LDP : A_STP, first, second);
    const Form single = loads ? A_LDR : A_STR;
    if (cost_of_reaching(r, both, at) <= cost_of_reaching(r, whole(single, first), at) + 1) {
        emit_at(r, both, at);
        return;
    }
    emit_at(r, whole(single, first), at);
    emit_at(r, whole(single, second), further(at, BLOCK_BYTES));
}

static Location slot_of(const Registers *r, const Node *node) {
    return (Location){in_register(X_STACK), NULL, (int64_t)r->values[node->id].slot * BLOCK_BYTES};
}

void arm64_spill(Registers *r, const Node *node, int reg) {
    emit_at(r, whole(A_STR, reg), slot_of(r, node));
}

static void load_constant(Registers *r, const Node *node, int reg) {
    bool zero = true;
    for (int lane = 0; lane < r->ir->width; lane++)
        zero &= node->constant[lane] == 0 && !__builtin_signbit(node->constant[lane]);
    if (zero) {
        emit(r, whole(A_ZERO_VECTOR, reg));
        return;
    }
    const Operand place = constant_operand(r, node, false);
    emit_at(r, whole(A_LDR, reg), (Location){in_register(place.reg), NULL, place.displacement});
}

/* Only three floats take two instructions. */
static void load_unmasked(Registers *r, const Access *access, int reg) {
    const Location at = location_of(r, &access->at);
    const int scalar = scalar_bytes(r->ir->target), count = access->count == 3 ? 2 : access->count;
    emit_at(r, (Instruction){access->repeat ? A_LD1R : A_LDR, vector(reg), .bytes = count * scalar},
            at);
    if (count < access->count)
        emit_at(r, (Instruction){A_LD1_LANE, vector(reg), .bytes = scalar, .lane = count},
                further(at, count * scalar));
}

/* A load's partner is loaded with it if it still can be, and will soon be wanted. */
static bool loads_with_partner(const Registers *r, const Selected *load) {
    if (!load->partner) return false;
    const int id = load->partner->node.id;
    const Residence *value = &r->values[id];
    if (!value->use_count || value->reg != NOWHERE || value->slot != NOWHERE ||
        (id < r->position && !value->refetchable))
        return false;
    return *value->uses - r->position <= IMMINENT ||
           __builtin_popcount(idle_registers(r)) >= PLENTY_IDLE;
}

void arm64_reload(Registers *r, const Node *node, int reg) {
    const Selected *load = selected(node);
    if (r->values[node->id].slot != NOWHERE) {
        emit_at(r, whole(A_LDR, reg), slot_of(r, node));
    } else if (node->op == OP_CONSTANT) {
        load_constant(r, node, reg);
    } else if (loads_with_partner(r, load)) {
        const Node *partner = &load->partner->node;
        const int other = take_register(r);
        occupy(r, partner, other);
        move_two(r, true, load->is_second ? other : reg, load->is_second ? reg : other,
                 location_of(r, &(load->is_second ? partner : node)->access.at));
    } else {
        load_unmasked(r, &node->access, reg);
    }
}

static size_t branch(Registers *r, Instruction instruction) {
    emit(r, instruction);
    return r->assembly->code.length - INSTRUCTION_BYTES;
}

static void land(Registers *r, size_t place) {
    arm64_set_distance(&r->assembly->code, place, r->assembly->code.length);
}

static size_t branch_unless_negative(Registers *r, int reg, int lane) {
    const int bytes = scalar_bytes(r->ir->target);
    emit(r, (Instruction){A_UMOV, X_SPARE_INDEX, vector(reg), .bytes = bytes, .lane = lane});
    return branch(r, (Instruction){A_TBZ, X_SPARE_INDEX, .lane = 8 * bytes - 1});
}

/* Whole where the mask takes every lane, as it mostly does, and otherwise lane by lane. Returns the
 * register of what was loaded. */
static int move_masked(Registers *r, const Node *node) {
    const bool loads = node->op == OP_LOAD;
    const int bytes = scalar_bytes(r->ir->target), mask = fetch(r, node->args[0]);
    const int stored = loads ? NOWHERE : fetch(r, node->args[1]), spare = take_register(r);
    Instruction lane = {loads ? A_LD1_LANE : A_ST1_LANE, vector(loads ? spare : stored),
                        .bytes = bytes};
    lane = reaching(r, lane, location_of(r, &node->access.at));
    emit(r, (Instruction){A_FMAXV, vector(spare), vector(mask), .bytes = bytes});
    const size_t some = branch_unless_negative(r, spare, 0);
    emit(r, (Instruction){loads ? A_LDR : A_STR, lane.d, lane.n, .bytes = BLOCK_BYTES});
    const size_t done = branch(r, (Instruction){.form = A_B});
    land(r, some);
    if (loads) emit(r, whole(A_ZERO_VECTOR, spare));
    for (const int base = lane.n; lane.lane < r->ir->width; lane.lane++) {
        const size_t idle = branch_unless_negative(r, mask, lane.lane);
        if (lane.lane)
            arm64_add(&r->assembly->code, lane.n = X_NUMBER, base, (int64_t)lane.lane * bytes);
        emit(r, lane);
        land(r, idle);
    }
    land(r, done);
    return loads ? spare : NOWHERE;
}

/* The first of two pinned registers in a row. */
static int take_two_in_a_row(Registers *r) {
    const uint32_t idle = idle_registers(r), starts = idle & idle >> 1;
    if (starts) return claim(r, claim(r, __builtin_ctz(starts) + 1) - 1);
    const int first = take_register(r), other = take_register(r), next = after(first, 1);
    if (other != next) {
        if (r->occupied >> next & 1) {
            copy(r, other, next);
            occupy(r, r->owners[next].node, other);
            r->occupied &= ~(1U << next);
        }
        claim(r, next);
    }
    return first;
}

static int encode_load(Registers *r, const Node *node) {
    const Selected *load = selected(node);
    if (node->args[0]) return move_masked(r, node);
    if (load->instruction.form != A_LD2) {
        fetch(r, node);
        return NOWHERE;
    }
    const int reg = take_two_in_a_row(r);
    emit_at(r, (Instruction){A_LD2, vector(reg), .bytes = load->instruction.bytes},
            location_of(r, &node->access.at));
    occupy(r, &load->partner->node, after(reg, 1));
    return reg;
}

static void store_interleaved(Registers *r, const Node *node, int first, int second) {
    const int bytes = scalar_bytes(r->ir->target);
    const Location at = location_of(r, &node->access.at);
    if (second == after(first, 1)) {
        emit_at(r, (Instruction){A_ST2, vector(first), .bytes = bytes}, at);
        return;
    }
    const int low = take_register(r), high = result_register(r, node);
    emit(r, (Instruction){A_ZIP1, vector(low), vector(first), vector(second), .bytes = bytes});
    emit(r, (Instruction){A_ZIP2, vector(high), vector(first), vector(second), .bytes = bytes});
    move_two(r, false, low, high, at);
}

static void encode_store(Registers *r, const Node *node) {
    const Access *access = &node->access;
    const int reg = fetch(r, node->args[1]),
              second = node->args[2] ? fetch(r, node->args[2]) : NOWHERE;
    const Location at = location_of(r, &access->at);
    if (selected(node)->instruction.form == A_ST2)
        store_interleaved(r, node, reg, second);
    else if (second != NOWHERE)
        move_two(r, false, reg, second, at);
    else
        emit_at(r,
                (Instruction){access->first ? A_ST1_LANE : A_STR, vector(reg),
                              .bytes = access->count * scalar_bytes(r->ir->target),
                              .lane = access->first / access->count},
                at);
}

/* Those that are idle, or will be once the node has read them. */
static uint32_t free_for_result(const Registers *r, const Node *node, bool takes_operands) {
    uint32_t free = idle_registers(r);
    for (int a = 0; takes_operands && a < 2; a++)
        if (node->args[a] && dies_here(r, node->args[a]))
            free |= 1U << r->values[node->args[a]->id].reg;
    return free;
}

/* An operand of ST2 goes beside the other one, or where that has room to follow. NOWHERE if not. */
static int place_by_partner(Registers *r, const Selected *node, uint32_t free) {
    if (!node->partner) return NOWHERE;
    const int other = r->values[node->partner->node.id].reg;
    const uint32_t idle = idle_registers(r);
    uint32_t wanted = node->is_second ? idle << 1 : idle >> 1;
    if (node->partner->node.id < r->position)
        wanted = other == NOWHERE ? 0 : 1U << after(other, node->is_second ? 1 : -1);
    return free & wanted ? claim(r, 31 - __builtin_clz(free & wanted)) : NOWHERE;
}

static int encode_computation(Registers *r, const Node *node) {
    Instruction instruction = selected(node)->instruction;
    const Node *overwritten = node->args[2];
    for (int a = 0; a < 3; a++)
        if (node->args[a] && r->values[node->args[a]->id].reg != NOWHERE) fetch(r, node->args[a]);
    instruction.n = vector(fetch(r, node->args[0]));
    instruction.m = node->args[1] ? vector(fetch(r, node->args[1])) : 0;
    const int old = overwritten ? fetch(r, overwritten) : NOWHERE;
    int reg = overwritten && dies_here(r, overwritten)
                  ? old
                  : place_by_partner(r, selected(node), free_for_result(r, node, !overwritten));
    if (reg == NOWHERE) reg = overwritten ? take_register(r) : result_register(r, node);
    if (overwritten && reg != old) copy(r, reg, old);
    instruction.d = vector(reg);
    emit(r, instruction);
    return reg;
}

int arm64_encode_node(Registers *r, const Node *node) {
    enum { INTO_FIRST_LEVEL = 0, INTO_SECOND_LEVEL = 2 }; /* PLDL1KEEP and PLDL2KEEP */
    switch (node->op) {
    case OP_CONSTANT: fetch(r, node); return NOWHERE;
    case OP_LOAD: return encode_load(r, node);
    case OP_STORE:
        if (node->args[0]) return move_masked(r, node);
        encode_store(r, node);
        return NOWHERE;
    case OP_PREFETCH:
        emit_at(r,
                (Instruction){A_PRFM, node->access.near ? INTO_FIRST_LEVEL : INTO_SECOND_LEVEL,
                              .bytes = 8},
                location_of(r, &node->access.at));
        return NOWHERE;
    default: return node->args[0] ? encode_computation(r, node) : NOWHERE;
    }
}
