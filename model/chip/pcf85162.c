#include "model/chip/pcf85162.h"

#define SHEET "PCF85162 rev. 5"

enum { KEY_FILL = PCF85162_KEY_SYNC + 1, KEY_WRAP };
enum { REG_MODE, REG_POINTER, REG_SUBADDRESS, REG_BANK, REG_BLINK, REG_OVERFLOWED, REG_TARGET };
enum { PHASE_COMMAND, PHASE_DATA };

enum {
    BASE_ADDRESS = 0x38,  /* Table 17 */
    OSCILLATOR_HZ = 1850, /* Table 20 */
    FRAME_CLOCKS = 24,    /* 7.4.3 */
    BLINK_CLOCKS = 768,   /* Table 12, mode 1; each further mode doubles it. */
    SUBADDRESSES = 8,
    BANK_ROWS = 2, /* 7.6.5: bank 1 begins at this row. */
    NARROW = 32,
    WIDE = 40
};

#define COMMON_KEYS                                                                                \
    [PCF85162_KEY_SA0] = {"sa0", "0|1", "I2C address 38h or 39h"},                                 \
    [PCF85162_KEY_A] = {"a", "0|1|2|3|4|5|6|7", "the hardware subaddress"},                        \
    [PCF85162_KEY_OSC] = {"osc", "int|ext", "drive the CLK wire, or listen to it"},                \
    [PCF85162_KEY_SYNC] = {"sync", "1|0", "with 0 the SYNC pin is left open"},                     \
    [KEY_FILL] = FILL_KEY

static const struct lcdsim_key pcf85162_keys[] = {
    COMMON_KEYS,
    [KEY_WRAP] = {"wrap", "40|32", "the column at which the data pointer overflows"},
    {0},
};
static const struct lcdsim_key pcf8576d_keys[] = {COMMON_KEYS, {0}};

/* Tables 7 to 11. */
static const struct field fields[] = {
    [PCF85162_E] = {"E", REG_MODE, 3, 1},       [PCF85162_B] = {"B", REG_MODE, 2, 1},
    [PCF85162_M] = {"M", REG_MODE, 0, 2},       [PCF85162_P] = {"P", REG_POINTER, 0, 6},
    [PCF85162_A] = {"A", REG_SUBADDRESS, 0, 3}, [PCF85162_I] = {"I", REG_BANK, 1, 1},
    [PCF85162_O] = {"O", REG_BANK, 0, 1},       [PCF85162_AB] = {"AB", REG_BLINK, 2, 1},
    [PCF85162_BF] = {"BF", REG_BLINK, 0, 2},    {0},
};

/* Table 5, less the continuation bit and load-data-pointer. */
static const struct command {
    uint8_t opcode, opcode_mask, reg, bits;
} commands[] = {
    {PCF85162_MODE_SET, 0x60, REG_MODE, 0x0F},
    {PCF85162_DEVICE_SELECT, 0x78, REG_SUBADDRESS, 0x07},
    {PCF85162_BANK_SELECT, 0x7C, REG_BANK, 0x03},
    {PCF85162_BLINK_SELECT, 0x78, REG_BLINK, 0x07},
};

static const struct lcdsim_mode modes[] = SEGMENT_MODES("Table 14", "equations 1 to 3");
static const double frame_hz[] = {(double)OSCILLATOR_HZ / FRAME_CLOCKS, 0};
static const double blink_hz[] = {OSCILLATOR_HZ / 768.0, OSCILLATOR_HZ / 1536.0,
                                  OSCILLATOR_HZ / 3072.0, 0};

static const struct bus_limit i2c_times[BUS_TIME_COUNT] = FAST_MODE_TIMES("tLOW", "tHIGH");

static int field(const struct chip *chip, enum pcf85162_field which)
{
    return chip_field(chip, &fields[which]);
}

static int nmux_of(const struct chip *chip)
{
    return field(chip, PCF85162_M) ? field(chip, PCF85162_M) : SEGMENT_COMS;
}

/* Table 10: only static and 1:2 drive have banks. */
static int bank_row(const struct chip *chip, bool bank)
{
    return bank && nmux_of(chip) <= BANK_ROWS ? BANK_ROWS : 0;
}

static struct straps straps(const struct chip *chip)
{
    return (struct straps){
        .address = (uint8_t)(BASE_ADDRESS + chip->key[PCF85162_KEY_SA0]),
        .sync = chip->key[PCF85162_KEY_SYNC] == 0, /* The first value: sync=1. */
        .por_ps = LCDSIM_MS,                       /* 7.2 */
    };
}

/* 7.2: every setting starts at 0, and the list does not clear the RAM. */
static void power_on(struct chip *chip)
{
    chip_forget_ram(chip);
}

static struct plan plan(const struct chip *chip)
{
    int nmux = nmux_of(chip);
    int blink = field(chip, PCF85162_BF);
    bool external = chip->key[PCF85162_KEY_OSC] != 0;
    bool bank = field(chip, PCF85162_O);
    bool alternates = blink && field(chip, PCF85162_AB);

    return (struct plan){
        .oscillator_millihertz = external ? 0 : OSCILLATOR_HZ * MILLIHERTZ_PER_HZ,
        .frame_clocks = FRAME_CLOCKS,
        .blink_frames = (uint16_t)(blink ? (BLINK_CLOCKS << (blink - 1)) / FRAME_CLOCKS / 2 : 0),
        .nmux = (uint8_t)nmux,
        .bias = segment_bias(nmux, field(chip, PCF85162_B)),
        .first_row = (uint8_t)bank_row(chip, bank),
        .blink_row = (uint8_t)bank_row(chip, bank != alternates),
        .data_and = 1,
        .scanning = true,
        .enabled = field(chip, PCF85162_E),
        .external_clock = external,
        .drives_clk = !external,
    };
}

static struct words locate(int row, int column)
{
    struct words words = {""};
    words_add(&words, "", "RAM column %d, row %d", column, row);
    return words;
}

static struct words command_words(const struct chip *chip, int reg)
{
    struct words words = {""};
    struct plan now = plan(chip);

    if (reg == REG_MODE) {
        words_add(&words, "", "mode-set: %s, display %s", mode_words(now.nmux, now.bias).text,
                  now.enabled ? "on" : "off");
    } else if (reg == REG_SUBADDRESS) {
        words_add(&words, "", "device-select: subaddress %d", field(chip, PCF85162_A));
    } else if (reg == REG_BANK) {
        words_add(&words, "", "bank-select: write bank %d, show bank %d", field(chip, PCF85162_I),
                  field(chip, PCF85162_O));
    } else if (now.blink_frames == 0) {
        words_add(&words, "", "blink-select: off");
    } else {
        words_add(&words, "", "blink-select: fclk / %d%s", 2 * now.blink_frames * FRAME_CLOCKS,
                  field(chip, PCF85162_AB) ? ", alternate banks" : "");
    }
    return words;
}

static void load_data_pointer(struct chip *chip, struct journal *journal, uint8_t byte)
{
    uint8_t column = byte & (uint8_t)~PCF85162_CONTINUE;
    int segs = chip->type->about.segs;

    if (column < segs) {
        chip_set_reg(chip, REG_POINTER, column);
        EXPLAIN(journal, "load-data-pointer: column %d", column);
        return;
    }
    /* Assumed: ignored. With five pointer bits, the sixth belongs to the opcode. */
    EXPLAIN(journal, "load-data-pointer: there is no column %d", column);
    CHIP_RAISE(chip, journal, segs == NARROW ? DIAG_BAD_COMMAND : DIAG_BAD_ADDRESS, 1,
               "command %02Xh would load the data pointer with %d, but the columns are 0 to %d "
               "(load-data-pointer: " SHEET
               ", 7.1.2); it is ignored. Check the column, and the chip's type",
               byte, column, segs - 1);
}

static OUT_OF_LINE void run_command(struct chip *chip, struct journal *journal, uint8_t byte)
{
    uint8_t opcode = byte & (uint8_t)~PCF85162_CONTINUE;

    chip->phase = byte & PCF85162_CONTINUE ? PHASE_COMMAND : PHASE_DATA;
    if (opcode < PCF85162_MODE_SET) {
        load_data_pointer(chip, journal, byte);
        return;
    }
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        const struct command *command = &commands[i];
        if ((opcode & command->opcode_mask) == command->opcode) {
            chip_set_reg(chip, command->reg, opcode & command->bits);
            chip->reg[REG_OVERFLOWED] &= command->reg != REG_SUBADDRESS;
            EXPLAIN(journal, "%s", command_words(chip, command->reg).text);
            return;
        }
    }
    EXPLAIN(journal, "no such command");
    CHIP_RAISE(chip, journal, DIAG_BAD_COMMAND, 0,
               "%02Xh is not a command (" SHEET ", Table 5), and is ignored. If it is display "
               "data, clear bit 7 of the command before it",
               byte);
}

static unsigned reversed(unsigned byte)
{
    byte = (byte & 0x55) << 1 | (byte >> 1 & 0x55);
    byte = (byte & 0x33) << 2 | (byte >> 2 & 0x33);
    return (byte & 0x0F) << 4 | byte >> 4;
}

/* 7.6: the MSB first, down each column in turn. What falls outside the chip's columns is lost. */
static ALWAYS_INLINE void store_from(struct chip *chip, struct journal *journal, int column,
                                     uint8_t byte)
{
    int nmux = nmux_of(chip);
    int first = column < 0 ? -column * nmux : 0;
    int room = (chip->type->about.segs - column) * nmux;
    int end = room < BYTE_BITS ? room : BYTE_BITS;

    if (first < end) {
        int row = bank_row(chip, field(chip, PCF85162_I));
        struct ram_span span = {ram_at(row, column < 0 ? 0 : column), nmux};
        ram_write(&chip->in.ram, journal, span, reversed(byte) >> first, end - first);
    }
}

/* 7.6.1 and 7.6.2. Every chip moves its pointer, and the one with the subaddress stores. */
static bool store_data(struct chip *chip, struct journal *journal, uint8_t byte)
{
    int nmux = nmux_of(chip);
    int segs = chip->type->about.segs;
    int wrap = chip->key[KEY_WRAP] != 0 ? NARROW : WIDE; /* Derived: see the manual. */
    int own = chip->key[PCF85162_KEY_A];
    int start = chip->reg[REG_POINTER];
    int end = start + pcf85162_columns_per_byte(nmux);
    int here = chip->reg[REG_SUBADDRESS];
    int next = (here + 1) & (SUBADDRESSES - 1);

    if (own == here) {
        store_from(chip, journal, start, byte);
    } else if (own == next) { /* A byte that straddles the end spills into the next chip. */
        store_from(chip, journal, start - wrap, byte);
    }
    EXPLAIN(journal, "data: subaddress %d, columns %d-%d", here, start, end - 1);
    if (own == here && start >= segs) {
        CHIP_RAISE(chip, journal, DIAG_PAST_END, 0,
                   "display data for column %d is lost: the columns are 0 to %d (" SHEET ", 7.6). "
                   "Send fewer bytes, or use chip type pcf8576d if the part has 40 columns",
                   start, segs - 1);
    }

    chip->reg[REG_TARGET] = (uint8_t)(end > wrap ? next : here);
    chip->reg[REG_POINTER] = (uint8_t)(end < wrap ? end : end - wrap);
    if (end >= wrap) {
        chip->reg[REG_SUBADDRESS] = (uint8_t)next;
        chip->reg[REG_OVERFLOWED] = true;
    }
    return chip->reg[REG_TARGET] == own;
}

static bool write(struct chip *chip, struct journal *journal, uint8_t byte)
{
    if (chip->phase == PHASE_DATA) {
        return store_data(chip, journal, byte);
    }
    run_command(chip, journal, byte);
    return true;
}

static void unanswered(struct chip *chip, struct journal *journal)
{
    bool overflowed = chip->reg[REG_OVERFLOWED];

    CHIP_RAISE(chip, journal, DIAG_SUBADDRESS, overflowed,
               "display data went to subaddress %d, which no chip at %02Xh has, and was not "
               "acknowledged (" SHEET ", 7.6.2). %s device-select %02Xh for this chip",
               chip->reg[REG_TARGET], chip->straps.address,
               overflowed ? "An overflow of the data pointer moved it there. Stop at the last "
                            "column, and begin each update with"
                          : "Send",
               PCF85162_CONTINUE | PCF85162_DEVICE_SELECT | chip->key[PCF85162_KEY_A]);
}

/* clang-format off */
#define FAMILY_TYPE(type_name, part_name, columns, key_table, what) {                              \
    .about = {.name = (type_name),                                                                 \
              .summary = (what),                                                                   \
              .sheet = SHEET,                                                                      \
              .coms = SEGMENT_COMS,                                                                \
              .segs = (columns),                                                                   \
              .line_inversion = true,                                                              \
              .keys = (key_table),                                                                 \
              .modes = modes,                                                                      \
              .frame_hz = frame_hz,                                                                \
              .blink_hz = blink_hz,                                                                \
              .vlcd_mv = 3300,                                                                     \
              .vlcd_min_mv = 2500,                                                                 \
              .vlcd_max_mv = 6500},                                                                \
    .part = (part_name),                                                                           \
    .ladder = &segment_ladder,                                                                     \
    .off_level = LEVEL_VLCD,                                                                       \
    .vth_off = 1.2,                                                                                \
    .vth_on = 1.8,                                                                                 \
    .cascades = true,                                                                              \
    .pointer_reg = REG_POINTER,                                                                    \
    .fields = fields,                                                                              \
    .i2c = {SHEET ", Table 20", i2c_times},                                                        \
    .clock = {.source = SHEET ", Table 20",                                                        \
              .name = "fclk(ext)",                                                                 \
              .stop_source = SHEET ", 7.4.2",                                                      \
              .min_hz = 960,                                                                       \
              .max_hz = 2640,                                                                      \
              .min_high_ps = 60 * LCDSIM_US,                                                       \
              .min_low_ps = 60 * LCDSIM_US,                                                        \
              .min_sync_ps = LCDSIM_US},                                                           \
    .supply = {.source = SHEET ", Table 19",                                                       \
               .sequence_source = SHEET ", section 10",                                            \
               .vdd_min_mv = 1800,                                                                 \
               .vdd_max_mv = 5500,                                                                 \
               .third_bias_min_mv = 3000},                                                         \
    .how_to_enable = "Send mode-set with E = 1: 48h for 1:4 drive (" SHEET ", Table 7)",           \
    .how_to_clock = "Tie OSC low on one chip (osc=int), or supply a clock on CLK",                 \
    .how_to_listen = "give all other chips osc=ext (" SHEET ", 14.1)",                             \
    .cascade_source = SHEET ", 14.1",                                                              \
    .reset_source = SHEET ", 7.2",                                                                 \
    .glass_source = SHEET ", 7.3.3.1",                                                             \
    .protocol_source = SHEET ", 7.6.1 and 8.7",                                                    \
    .straps = straps,                                                                              \
    .power_on = power_on,                                                                          \
    .plan = plan,                                                                                  \
    .write = write,                                                                                \
    .unanswered = unanswered,                                                                      \
    .locate = locate,                                                                              \
    .encoder = &pcf85162_encoder,                                                                  \
}
/* clang-format on */

const struct chip_type pcf85162_type =
    FAMILY_TYPE("pcf85162", "PCF85162", NARROW, pcf85162_keys,
                "32 x 4 segment driver on I2C; up to 16 in a cascade");
const struct chip_type pcf8576d_type =
    FAMILY_TYPE("pcf8576d", "PCF8576D", WIDE, pcf8576d_keys,
                "the PCF85162 with 40 columns; also stands for the PCF85176");
