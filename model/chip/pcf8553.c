#include "model/chip/pcf8553.h"

#define SHEET "PCF8553 rev. 3"

enum { KEY_BUS, KEY_A, KEY_PORE, KEY_REV, KEY_POR };
enum { REG_POINTER = PCF8553_DATA, REG_NEEDS_RESET };
enum { PHASE_POINTER, PHASE_DATA, PHASE_BAD_POINTER };

enum {
    BASE_ADDRESS = 0x38,      /* Table 13 */
    RESET_COMMAND = 0x2C,     /* Table 9 */
    DEVICE_CTRL_RESET = 0x04, /* Table 6 */
    FRAME_HZ_STEP = 32,       /* Table 6 */
    SPI_READ = 0x80,          /* Table 16 */
    SPI_RESERVED = 0x60,
    POINTER_BITS = 0x1F,
    SLOW_POR_PULSES = 9 /* Rev. 5, 15.1 */
};

static const struct lcdsim_key keys[] = {
    [KEY_BUS] = {"bus", "i2c|spi", "the IFS pin"},
    [KEY_A] = {"a", "0|1|2|3", "A1 and A0: I2C address 38h to 3Bh"},
    [KEY_PORE] = {"pore", "1|0", "the PORE pin; with 0 the chip must be reset"},
    [KEY_REV] = {"rev", "5|3", "data sheet revision; in 3, RST also resets the bus interface"},
    [KEY_POR] = {"por", "fast|slow", "after a slow supply ramp it needs nine SCL pulses"},
    FILL_KEY,
    {0},
};

/* Tables 6 to 8. */
static const struct field fields[] = {
    [PCF8553_FF] = {"FF", PCF8553_DEVICE_CTRL, 2, 2},
    [PCF8553_OSC] = {"OSC", PCF8553_DEVICE_CTRL, 1, 1},
    [PCF8553_COE] = {"COE", PCF8553_DEVICE_CTRL, 0, 1},
    [PCF8553_BOOST] = {"BOOST", PCF8553_DISPLAY_CTRL_1, 4, 1},
    [PCF8553_MUX] = {"MUX", PCF8553_DISPLAY_CTRL_1, 2, 2},
    [PCF8553_B] = {"B", PCF8553_DISPLAY_CTRL_1, 1, 1},
    [PCF8553_DE] = {"DE", PCF8553_DISPLAY_CTRL_1, 0, 1},
    [PCF8553_BL] = {"BL", PCF8553_DISPLAY_CTRL_2, 1, 2},
    [PCF8553_INV] = {"INV", PCF8553_DISPLAY_CTRL_2, 0, 1},
    [PCF8553_AP] = {"AP", REG_POINTER, 0, 5},
    {0},
};

static const struct {
    const char *name;
    uint8_t bits; /* The others must be written as 0. */
} control[PCF8553_DATA] = {
    {"Software_reset", 0x00},
    {"Device_ctrl", 0x0F},
    {"Display_ctrl_1", 0x1F},
    {"Display_ctrl_2", 0x07},
};

static const struct lcdsim_mode modes[] = SEGMENT_MODES("Table 12", "equations 3 to 5");
static const double frame_hz[] = {64, 32, 96, 128, 0};
static const double blink_hz[] = {0.5, 1, 2, 0};

static const struct bus_limit i2c_times[BUS_TIME_COUNT] = FAST_MODE_TIMES("tLOW", "tHIGH");

static const struct bus_limit spi_times[BUS_TIME_COUNT] = {
    [T_PERIOD] = {"fSCL", LCDSIM_S / 5000000}, [T_LOW] = {"tLOW", 150 * LCDSIM_NS},
    [T_HIGH] = {"tHIGH", 80 * LCDSIM_NS},      [T_SU_DAT] = {"tsu", 5 * LCDSIM_NS},
    [T_HD_DAT] = {"th", 50 * LCDSIM_NS},       [T_SU_CE] = {"tsu(CE_N)", 30 * LCDSIM_NS},
    [T_H_CE] = {"th(CE_N)", 10 * LCDSIM_NS},   [T_REC_CE] = {"trec(CE_N)", 70 * LCDSIM_NS},
    [T_DIS] = {"tdis(SDIO)", 50 * LCDSIM_NS},
};

static int field(const struct chip *chip, enum pcf8553_field which)
{
    return chip_field(chip, &fields[which]);
}

static struct straps straps(const struct chip *chip)
{
    return (struct straps){
        .spi = chip->key[KEY_BUS] != 0,
        .address = (uint8_t)(BASE_ADDRESS + chip->key[KEY_A]),
        .rst_resets_bus = chip->key[KEY_REV] != 0,
        .por_scl_pulses = chip->key[KEY_POR] != 0 ? SLOW_POR_PULSES : 0,
    };
}

/* 8.3.2 to 8.3.4: all three resets leave the same registers. */
static void reset(struct chip *chip)
{
    chip_set_reg(chip, PCF8553_DEVICE_CTRL, DEVICE_CTRL_RESET);
    chip_set_reg(chip, PCF8553_DISPLAY_CTRL_1, 0);
    chip_set_reg(chip, PCF8553_DISPLAY_CTRL_2, 0);
    chip_set_reg(chip, REG_POINTER, 0);
    chip_set_reg(chip, REG_NEEDS_RESET, false);
    chip_clear_ram(chip);
}

static void power_on(struct chip *chip)
{
    if (chip->key[KEY_PORE] == 0) { /* The first value: pore=1. */
        reset(chip);
        return;
    }
    for (int reg = PCF8553_DEVICE_CTRL; reg < PCF8553_DATA; reg++) {
        chip_forget_reg(chip, reg, control[reg].bits);
    }
    chip_forget_reg(chip, REG_POINTER, POINTER_BITS);
    if (chip->reg[REG_POINTER] > PCF8553_END) {
        chip->reg[REG_POINTER] = PCF8553_END;
    }
    chip->reg[REG_NEEDS_RESET] = true;
    chip_forget_ram(chip);
}

static struct plan plan(const struct chip *chip)
{
    int nmux = SEGMENT_COMS - field(chip, PCF8553_MUX);
    int ffr = FRAME_HZ_STEP * (field(chip, PCF8553_FF) + 1);
    int blink = field(chip, PCF8553_BL);
    bool enabled = field(chip, PCF8553_DE);
    bool external = field(chip, PCF8553_OSC);
    /* Table 19, note 1. Its 1024 Hz contradicts that note, and Figure 25. */
    int fclk = enabled && !external ? 2 * ffr * nmux : 0;

    return (struct plan){
        .oscillator_millihertz = (uint32_t)(fclk * MILLIHERTZ_PER_HZ),
        .frame_clocks = (uint16_t)(2 * nmux),
        /* Derived: a period is ffr / fblink frames; equation 1 is printed inverted. */
        .blink_frames = (uint16_t)(blink ? ffr / blink_hz[blink - 1] / 2 : 0),
        .nmux = (uint8_t)nmux,
        .bias = segment_bias(nmux, field(chip, PCF8553_B)),
        .data_and = 1,
        .scanning = enabled,
        .enabled = enabled,
        .frame_inversion = field(chip, PCF8553_INV),
        .external_clock = external,
        .drives_clk = field(chip, PCF8553_COE),
        .by_chance = chip->undefined[PCF8553_DISPLAY_CTRL_1] != 0,
    };
}

/* Table 10. */
static int row_of(int address)
{
    return (address - PCF8553_DATA) / PCF8553_BYTES_PER_COM;
}

static int first_column_of(int address)
{
    return (address - PCF8553_DATA) % PCF8553_BYTES_PER_COM * BYTE_BITS;
}

static struct words locate(int row, int column)
{
    struct words words = {""};
    words_add(&words, "", "register %02Xh, bit %d",
              PCF8553_DATA + row * PCF8553_BYTES_PER_COM + column / BYTE_BITS, column % BYTE_BITS);
    return words;
}

static int peek(const struct chip *chip, int address)
{
    if (address < 0 || address >= PCF8553_END) {
        return -1;
    }
    if (address < PCF8553_DATA) {
        return chip->reg[address];
    }
    const uint8_t *bits = &chip->in.ram.bits[ram_at(row_of(address), first_column_of(address))];
    int value = 0;
    for (int bit = 0; bit < BYTE_BITS; bit++) {
        value |= bits[bit] << bit;
    }
    return value;
}

static struct words register_name(int address)
{
    struct words words = {""};
    if (address < PCF8553_DATA) {
        words_add(&words, "", "%02Xh %s", address, control[address].name);
    } else if (address < PCF8553_END) {
        words_add(&words, "", "%02Xh COM%d SEG%d-%d", address, row_of(address),
                  first_column_of(address), first_column_of(address) + BYTE_BITS - 1);
    } else {
        words_add(&words, "", "beyond the last register");
    }
    return words;
}

/* A register's name, and what it holds now. */
static struct words register_words(const struct chip *chip, int address)
{
    struct words words = register_name(address);
    struct plan now = plan(chip);
    int blink = field(chip, PCF8553_BL);

    if (address == PCF8553_DEVICE_CTRL) {
        words_add(&words, ": ", "%d Hz, %s clock%s", FRAME_HZ_STEP * (field(chip, PCF8553_FF) + 1),
                  now.external_clock ? "external" : "internal", now.drives_clk ? ", CLK out" : "");
    } else if (address == PCF8553_DISPLAY_CTRL_1) {
        words_add(&words, ": ", "%s, display %s%s", mode_words(now.nmux, now.bias).text,
                  now.enabled ? "on" : "off", field(chip, PCF8553_BOOST) ? ", boost" : "");
    } else if (address == PCF8553_DISPLAY_CTRL_2) {
        words_add(&words, ": ", "blink %s, %s inversion",
                  blink ? hertz_words(blink_hz[blink - 1]).text : "off",
                  now.frame_inversion ? "frame" : "line");
    }
    return words;
}

static void set_pointer(struct chip *chip, struct journal *journal, uint8_t address)
{
    bool valid = address < PCF8553_END;

    EXPLAIN(journal, "pointer: %s", register_name(address).text);
    chip->phase = valid ? PHASE_DATA : PHASE_BAD_POINTER;
    if (!chip->rst_low) {
        chip_set_reg(chip, REG_POINTER, valid ? address : PCF8553_END); /* Assumed: it parks. */
    }
    if (!valid) {
        CHIP_RAISE(chip, journal, DIAG_BAD_ADDRESS, 0,
                   "register address %02Xh is above 17h, so the rest of the transfer is ignored "
                   "(" SHEET ", 11.1.4.1 and 11.2.1.1). The first byte after every START, repeated "
                   "START or CE edge is the register address: send it and its data together",
                   address);
    }
}

/* 8.1: the pointer steps after every byte, and stops at 18h. False if it is there already. */
static bool step_pointer(struct chip *chip, struct journal *journal, bool read)
{
    int address = chip->reg[REG_POINTER];

    if (chip->rst_low) {
        EXPLAIN(journal, "held in reset");
        chip_report_rst_low(chip, journal);
        return false;
    }
    if (chip->reg[REG_NEEDS_RESET] && (read || address != PCF8553_SOFTWARE_RESET)) {
        CHIP_RAISE(chip, journal, DIAG_NOT_RESET, 0,
                   "PORE is low and the chip has not been reset, so its registers are undefined "
                   "(" SHEET ", 8.3). First hold RST low for 10 us, or write 2Ch to register 00h");
    }
    if (address < PCF8553_END) {
        chip->reg[REG_POINTER]++;
        return true;
    }
    EXPLAIN(journal, "beyond the last register");
    if (chip->phase != PHASE_BAD_POINTER) {
        CHIP_RAISE(chip, journal, DIAG_PAST_END, read,
                   "a byte was %s beyond register 17h, where the pointer stops; it %s (" SHEET
                   ", 8.1). There are 20 bytes of display data, from 04h",
                   read ? "read" : "written", read ? "reads 00h" : "is lost");
    }
    return false;
}

static void write_software_reset(struct chip *chip, struct journal *journal, uint8_t byte)
{
    EXPLAIN(journal, "00h Software_reset: %s", byte == RESET_COMMAND ? "reset" : "no reset");
    if (byte == RESET_COMMAND) {
        reset(chip); /* Derived: the transfer goes on, at 00h again. */
    } else if (byte != 0) {
        CHIP_RAISE(chip, journal, DIAG_BAD_RESET_VALUE, 0,
                   "%02Xh was written to register 00h, and resets nothing (" SHEET ", Table 9). "
                   "Write 2Ch to reset, which also clears the pointer, or 00h to pass over it",
                   byte);
    }
}

static void write_control(struct chip *chip, struct journal *journal, int address, uint8_t byte)
{
    uint8_t reserved = (uint8_t)~control[address].bits;

    chip_set_reg(chip, address, byte & control[address].bits);
    if (byte & reserved) {
        CHIP_RAISE(chip, journal, DIAG_RESERVED_BITS, address,
                   "%02Xh was written to register %02Xh (%s), where bits %02Xh must be 0 (" SHEET
                   ", Table 5). Check that the bytes line up: the pointer steps by itself",
                   byte, address, control[address].name, reserved);
    }
}

static bool write(struct chip *chip, struct journal *journal, uint8_t byte)
{
    int address = chip->reg[REG_POINTER];

    if (chip->phase == PHASE_POINTER) {
        set_pointer(chip, journal, byte);
        return true;
    }
    if (!step_pointer(chip, journal, false)) {
        return true; /* 11.1.4.1: acknowledged but dropped. */
    }
    if (address == PCF8553_SOFTWARE_RESET) {
        write_software_reset(chip, journal, byte);
        return true;
    }
    if (address < PCF8553_DATA) {
        write_control(chip, journal, address, byte);
    } else {
        struct ram_span along_a_row = {ram_at(row_of(address), first_column_of(address)), 1};
        ram_write(&chip->in.ram, journal, along_a_row, byte, BYTE_BITS);
    }
    EXPLAIN(journal, "%s", register_words(chip, address).text);
    return true;
}

static uint8_t fetch(const struct chip *chip)
{
    int value = peek(chip, chip->reg[REG_POINTER]);
    return value < 0 ? 0 : (uint8_t)value; /* Assumed: 18h reads 00h. */
}

static void sent(struct chip *chip, struct journal *journal)
{
    EXPLAIN(journal, "%s", register_words(chip, chip->reg[REG_POINTER]).text);
    step_pointer(chip, journal, true);
}

static bool spi_address(struct chip *chip, struct journal *journal, uint8_t byte)
{
    if (byte & SPI_RESERVED) {
        CHIP_RAISE(chip, journal, DIAG_RESERVED_BITS, 0,
                   "the SPI address byte is %02Xh, but its bits 6 and 5 must be 0 (" SHEET
                   ", Table 16). Send R/W in bit 7 and the register in bits 4 to 0, MSB first",
                   byte);
    }
    set_pointer(chip, journal, byte & POINTER_BITS);
    EXPLAIN(journal, "%s %s", byte & SPI_READ ? "read from" : "write to",
            register_name(byte & POINTER_BITS).text);
    return (byte & SPI_READ) != 0;
}

const struct chip_type pcf8553_type = {
    .about = {.name = "pcf8553",
              .summary = "40 x 4 segment driver with registers, on I2C or SPI",
              .sheet = SHEET,
              .coms = SEGMENT_COMS,
              .segs = PCF8553_SEGS,
              .line_inversion = true,
              .frame_inversion = true,
              .clock_by_command = true,
              .keys = keys,
              .modes = modes,
              .frame_hz = frame_hz,
              .blink_hz = blink_hz,
              .vlcd_mv = 3300,
              .vlcd_min_mv = 1800,
              .vlcd_max_mv = 5500},
    .part = "PCF8553",
    .ladder = &segment_ladder,
    .off_level = LEVEL_VSS,
    .vth_off = 1.2,
    .vth_on = 1.8,
    .pointer_reg = REG_POINTER,
    .fields = fields,
    .i2c = {SHEET ", Table 20", i2c_times},
    .spi = {SHEET ", Table 21", spi_times},
    .clock = {.source = SHEET ", Table 19",
              .name = "fclk(ext)",
              .stop_source = SHEET ", 8.2.1.1",
              .max_hz = 4096,
              .min_high_ps = 60 * LCDSIM_US,
              .min_low_ps = 60 * LCDSIM_US,
              .min_rst_ps = 10 * LCDSIM_US},
    .supply = {.source = SHEET ", Table 18",
               .sequence_source = SHEET ", section 10",
               .vdd_min_mv = 1800,
               .vdd_max_mv = 5500,
               .vlcd_may_be_off = true,
               .off_before_power_off = true},
    .how_to_enable = "Set DE, bit 0 of register 02h (" SHEET ", 8.3.1)",
    .how_to_clock = "Clear OSC, bit 1 of register 01h, or clear COE and supply a clock on CLK",
    .how_to_listen = "clear COE, bit 0 of register 01h (" SHEET ", 8.2.1.1)",
    .reset_source = SHEET ", 8.3 and 16",
    .glass_source = SHEET ", 9.2.1",
    .protocol_source = SHEET ", section 11",
    .straps = straps,
    .power_on = power_on,
    .reset = reset,
    .plan = plan,
    .write = write,
    .fetch = fetch,
    .sent = sent,
    .spi_address = spi_address,
    .peek = peek,
    .locate = locate,
    .encoder = &pcf8553_encoder,
};
