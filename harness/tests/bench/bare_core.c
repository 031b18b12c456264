/* A core with no board, for the tests and the benchmark: libx86emu's CPU, RAM, the ROM form, and a
 * port that takes the log. Its options give it the faults of a half-built core. The log goes to
 * standard output, and the counts of instructions to standard error. */
#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <x86emu.h>

enum {
    MEMORY_SIZE = 1 << 20,
    ROM_START = 0xE0000,
    ROM_UPPER_HALF = 0xF0000,
    INSTRUCTIONS_MAX = 20 * 1000 * 1000,
    PORT_PROGRESS = 0x80,
    PORT_LOG = 0xE9,
    PORT_UART = 0x3F8,
    PORT_UART_CONTROL = 0x3FB,
    UART_DIVISOR_ACCESS = 0x80,
    VECTOR_UD = 0x06,
    VECTOR_DISK = 0x13,
    ACCESS_WIDTH = 0xFF,
    RESET_SEGMENT = 0xF000,
    RESET_OFFSET = 0xFFF0,
};

struct core {
    uint8_t memory[MEMORY_SIZE];
    gint ram_kib, empty, trap_vector, fill, address, size;
    gint64 trap_at, overwrite_at, reset_at;
    gboolean x87_traps, ram_repeats, half_rom, serves_disk;
    bool in_divisor;
    gint64 instructions, first_code, first_byte, last_byte, records;
    GString *codes;
};

/* NULL where there is no memory. */
static uint8_t *cell_at(struct core *core, uint32_t address, bool is_write)
{
    const uint32_t ram_size = (uint32_t)core->ram_kib * 1024;

    address %= MEMORY_SIZE;
    if (address >= ROM_START)
        return is_write || (core->half_rom && address < ROM_UPPER_HALF) ? NULL
                                                                        : core->memory + address;
    if (core->ram_repeats)
        address %= ram_size;
    return address < ram_size ? core->memory + address : NULL;
}

static uint8_t read_byte(struct core *core, uint32_t address)
{
    const uint8_t *const cell = cell_at(core, address, false);
    return cell ? *cell : (uint8_t)core->empty;
}

static void write_port(struct core *core, uint32_t port, uint8_t value)
{
    if (port == PORT_UART_CONTROL) {
        core->in_divisor = value & UART_DIVISOR_ACCESS;
    } else if (port == PORT_PROGRESS) {
        core->first_code = core->first_code ? core->first_code : core->instructions;
        g_string_append_printf(core->codes, " %02X", value);
    } else if (port == PORT_LOG || (port == PORT_UART && !core->in_divisor)) {
        core->first_byte = core->first_byte ? core->first_byte : core->instructions;
        core->last_byte = core->instructions;
        core->records += value == '@';
        putchar(value);
    }
}

static unsigned on_access(x86emu_t *cpu, u32 address, u32 *value, unsigned type)
{
    struct core *const core = cpu->_private;
    const unsigned width = type & ACCESS_WIDTH;
    const unsigned size = width == X86EMU_MEMIO_8_NOPERM ? 1 : 1U << width;
    const unsigned access = type - width;

    if (access == X86EMU_MEMIO_O) {
        write_port(core, address, (uint8_t)*value);
        return 0;
    }
    if (access != X86EMU_MEMIO_W)
        *value = 0;
    for (unsigned byte = 0; byte < size; byte++) {
        uint8_t *const cell = cell_at(core, address + byte, true);
        if (access == X86EMU_MEMIO_I)
            *value |= (u32)core->empty << 8 * byte;
        else if (access != X86EMU_MEMIO_W)
            *value |= (u32)read_byte(core, address + byte) << 8 * byte;
        else if (cell)
            *cell = (uint8_t)(*value >> 8 * byte);
    }
    return 0;
}

static int before_instruction(x86emu_t *cpu)
{
    struct core *const core = cpu->_private;

    core->instructions++;
    if (core->instructions == core->trap_at)
        x86emu_intr_raise(cpu, (u8)core->trap_vector, INTR_TYPE_SOFT, 0);
    if (core->instructions == core->overwrite_at)
        memset(core->memory + core->address, core->fill, (size_t)core->size);
    return core->instructions == core->reset_at || core->instructions >= INSTRUCTIONS_MAX;
}

/* The length of the x87 instruction that has trapped, or 0. libx86emu has no FPU, and a real CPU
 * without one passes over these. */
static uint32_t x87_length(x86emu_t *cpu)
{
    enum { ESCAPE = 0xD8, ESCAPE_MASK = 0xF8, DIRECT = 6 };
    static const uint8_t prefixes[] = {0x26, 0x2E, 0x36, 0x3E, 0x66};
    const uint32_t start = cpu->x86.R_CS_BASE + cpu->x86.saved_eip;
    uint32_t length = 0;

    while (memchr(prefixes, read_byte(cpu->_private, start + length), sizeof prefixes))
        length++;
    if ((read_byte(cpu->_private, start + length) & ESCAPE_MASK) != ESCAPE)
        return 0;
    const uint8_t operand = read_byte(cpu->_private, start + length + 1);
    const uint32_t mode = operand >> 6;
    const uint32_t displacement = mode == 0 && operand % 8 == DIRECT ? 2 : mode % 3;
    return length + 2 + displacement;
}

static int on_interrupt(x86emu_t *cpu, u8 vector, unsigned type)
{
    const struct core *const core = cpu->_private;
    const uint32_t length = vector == VECTOR_UD && !core->x87_traps ? x87_length(cpu) : 0;

    (void)type;
    if (vector == VECTOR_DISK && core->serves_disk) {
        cpu->x86.R_FLG |= F_CF; /* it has no disk */
        return 1;
    }
    if (length)
        cpu->x86.R_EIP = cpu->x86.saved_eip + length;
    return length != 0;
}

static void run_from_reset(struct core *core)
{
    x86emu_t *const cpu = x86emu_new(X86EMU_PERM_RWX, X86EMU_PERM_RW);

    cpu->_private = core;
    x86emu_set_memio_handler(cpu, on_access);
    x86emu_set_code_handler(cpu, before_instruction);
    x86emu_set_intr_handler(cpu, on_interrupt);
    x86emu_set_seg_register(cpu, cpu->x86.R_CS_SEL, RESET_SEGMENT);
    cpu->x86.R_EIP = RESET_OFFSET;
    x86emu_run(cpu, 0);
    x86emu_done(cpu);
}

int main(int count, char **arguments)
{
    static struct core core = {.ram_kib = 640, .empty = UINT8_MAX, .trap_vector = 3, .size = 1};
    const GOptionEntry options[] = {
        {"ram", 0, 0, G_OPTION_ARG_INT, &core.ram_kib, "Have this much RAM", "KIB"},
        {"ram-repeats", 0, 0, G_OPTION_ARG_NONE, &core.ram_repeats, "Decode no more", NULL},
        {"half-rom", 0, 0, G_OPTION_ARG_NONE, &core.half_rom, "Map only F0000h on", NULL},
        {"empty", 0, 0, G_OPTION_ARG_INT, &core.empty, "Read this where nothing is", "BYTE"},
        {"x87-traps", 0, 0, G_OPTION_ARG_NONE, &core.x87_traps, "Take #UD on x87 opcodes", NULL},
        {"serve-disk", 0, 0, G_OPTION_ARG_NONE, &core.serves_disk, "Fail each INT 13h", NULL},
        {"trap-at", 0, 0, G_OPTION_ARG_INT64, &core.trap_at, "Trap at this instruction", "N"},
        {"vector", 0, 0, G_OPTION_ARG_INT, &core.trap_vector, "By this vector", "N"},
        {"reset-at", 0, 0, G_OPTION_ARG_INT64, &core.reset_at, "Reset at this instruction", "N"},
        {"overwrite-at", 0, 0, G_OPTION_ARG_INT64, &core.overwrite_at, "Fill RAM then", "N"},
        {"address", 0, 0, G_OPTION_ARG_INT, &core.address, "From here", "ADDRESS"},
        {"size", 0, 0, G_OPTION_ARG_INT, &core.size, "So many bytes", "N"},
        {"fill", 0, 0, G_OPTION_ARG_INT, &core.fill, "With this", "BYTE"},
        {0}};
    g_autoptr(GOptionContext) context = g_option_context_new("ROM");
    g_autofree char *rom = NULL;
    gsize size = 0;

    g_option_context_add_main_entries(context, options, NULL);
    if (!g_option_context_parse(context, &count, &arguments, NULL) || count != 2 ||
        !g_file_get_contents(arguments[1], &rom, &size, NULL) || size != MEMORY_SIZE - ROM_START) {
        fputs("bare_core needs a ROM of 128 KiB; see --help\n", stderr);
        return 2;
    }
    memcpy(core.memory + ROM_START, rom, size);
    g_autoptr(GString) codes = g_string_new(NULL);
    core.codes = codes;
    run_from_reset(&core);
    if (core.instructions == core.reset_at)
        run_from_reset(&core);
    fprintf(stderr,
            "first_code %" G_GINT64_FORMAT "\nfirst_byte %" G_GINT64_FORMAT
            "\nlast_byte %" G_GINT64_FORMAT "\ninstructions %" G_GINT64_FORMAT
            "\nrecords %" G_GINT64_FORMAT "\ncodes%s\n",
            core.first_code, core.first_byte, core.last_byte, core.instructions, core.records,
            codes->str);
    return 0;
}
