/* lcdsim exec: runs a Linux program, or a PC build of STM32 HAL code, against the board. */
#include "firmware/exec/remarks.h"
#include "runner/text/quantity.h"

#include <math.h>

enum { USUAL_I2C_HZ = 100 * 1000 };

static const char *i2c_bus = "1";
static const char *i2c_rate;
static const char *spi_device = "0.0";
static const char *gpio_chip = "0";
static const char *intercept = "auto";
static const char *instance;
static struct word_list wires;

static const struct option_spec own_options[] = {
    {"--i2c", "N", "The board's I2C bus is /dev/i2c-N; default 1", .text = &i2c_bus},
    {"--i2c-rate", "RATE", "The clock of /dev/i2c-N; default 100kHz", .text = &i2c_rate},
    {"--spi", "B.C", "The board's SPI device is /dev/spidevB.C; default 0.0", .text = &spi_device},
    {"--gpio", "N", "The GPIO chip is /dev/gpiochipN; default 0", .text = &gpio_chip},
    {"--wire", "NAME=PIN,...",
     "Connects GPIO pins, such as GPIO17 on Linux or PA4 on an STM32, to ce, rst, clk, sync, scl, "
     "sda, sdio, mosi or miso; repeatable",
     .list = &wires},
    {"--bus", "NAME", "The display's bus in STM32 HAL code, such as i2c1 or spi2; default all",
     .text = &instance},
    {"--intercept", "WAY", "How the program's calls are caught: seccomp, preload or auto (default)",
     .text = &intercept},
    {0}};

/* Takes the numbers alone, or the device's name or path. */
static bool name_device(struct host *host, enum device_node node, const char *text,
                        const char *numbers)
{
    const char *prefix = node_kinds[node].prefix;
    g_autofree char *pattern = g_strdup_printf("^((/dev/)?%s)?(?<numbers>%s)$", prefix, numbers);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    if (!g_regex_match(regex, text, 0, &match)) {
        return false;
    }
    g_autofree char *found = g_match_info_fetch_named(match, "numbers");
    g_snprintf(host->names.of[node], DEVICE_NAME_SIZE, "%s%s", prefix, found);
    return true;
}

#define NUMBER "(0|[1-9][0-9]{0,4})"

static bool read_way(enum intercept_way *way, struct error *error)
{
    static const char *const names[] = {[INTERCEPT_AUTO] = "auto",
                                        [INTERCEPT_SECCOMP] = "seccomp",
                                        [INTERCEPT_PRELOAD] = "preload"};

    for (*way = 0; *way < G_N_ELEMENTS(names); ++*way) {
        if (strcmp(intercept, names[*way]) == 0) {
            return true;
        }
    }
    return error_set(error, "--intercept: '%s' is not seccomp, preload or auto",
                     EXCERPT(intercept));
}

static bool read_instance(struct hal_server *hal, struct error *error)
{
    if (!instance) {
        return true;
    }
    if (!g_regex_match_simple("^(i2c[1-4]|spi[1-6])$", instance,
                              G_REGEX_RAW | G_REGEX_CASELESS | G_REGEX_DOLLAR_ENDONLY, 0)) {
        return error_set(error, "--bus: '%s' is not i2c1 to i2c4, or spi1 to spi6",
                         EXCERPT(instance));
    }
    hal->has_chosen = true;
    hal->chosen = g_ascii_tolower(instance[0]) == 's' ? LINK_BUS_SPI : LINK_BUS_I2C;
    hal->chosen += (uint32_t)(instance[strlen("i2c")] - '1');
    return true;
}

static bool read_options(struct host *host, struct error *error)
{
    double hz = USUAL_I2C_HZ;
    if (!name_device(host, DEVICE_I2C, i2c_bus, NUMBER)) {
        return error_set(error, "--i2c: '%s' is not a bus number, such as 1", EXCERPT(i2c_bus));
    }
    if (!name_device(host, DEVICE_SPI, spi_device, NUMBER "\\." NUMBER)) {
        return error_set(error, "--spi: '%s' is not a bus and a chip select, such as 0.1",
                         EXCERPT(spi_device));
    }
    if (!name_device(host, DEVICE_GPIO, gpio_chip, NUMBER)) {
        return error_set(error, "--gpio: '%s' is not a chip number, such as 0", EXCERPT(gpio_chip));
    }
    host->has_i2c_rate = i2c_rate != NULL;
    if (i2c_rate && !parse_frequency(i2c_rate, &hz, error)) {
        return error_locate(error, "--i2c-rate", 0);
    }
    if (hz < 1 || hz > BUS_MAX_HZ) {
        return error_set(error, "--i2c-rate: '%s' is not from 1 Hz to 500 MHz", EXCERPT(i2c_rate));
    }
    host->devices.i2c = (struct i2c_adapter){&host->bus, (uint32_t)lround(hz)};
    return read_way(&host->way, error) && read_instance(&host->hal, error);
}

/* An output must not replace the program, nor a file that it is given, such as its script. */
static bool protect_inputs(struct host *host, const struct word_list *operands, struct error *error)
{
    bool ok = session_add_input(host->session, host->program.path, error);

    for (int i = 1; ok && i < operands->count; i++) {
        ok = session_add_input(host->session, operands->words[i], error);
    }
    return ok;
}

/* As a hook, a mistake in --wire is found before any output or window is opened. */
static bool wire_up(void *user, lcdsim_board *board, struct error *error)
{
    struct host *host = user;
    struct connection *connection = &host->pins.connection;

    if (!connection_open(connection, board, error)) {
        return false;
    }
    int scl2 = connection->wiring.pins[LCDSIM_SCL2];
    if (scl2 != NO_PIN && scl2 < FIRST_LINE_PIN) {
        return error_at(error, "--wire", 0, "HAL code cannot bit-bang scl2; use the I2C calls");
    }
    host->bus = bus_on(board);
    host->devices.spi = spidev_on(&host->bus, connection->wiring.pins[LCDSIM_CE] < FIRST_LINE_PIN);
    gpio_init(&host->devices.gpio, host->names.of[DEVICE_GPIO], &host->pins);
    return true;
}

static bool build_board(struct host *host, struct error *error)
{
    struct scenario_source source = {.user = &host->pins,
                                     .find_pin = pins_find_input,
                                     .set_input = pins_set_input,
                                     .wired_pins = host->pins.connection.wiring.pins,
                                     .uart_only_sends = true,
                                     .leaves_stdin = true};

    pins_init(&host->pins, wires);
    host->pins.session = host->hal.session = host->session;
    session_on_board(host->session, wire_up, host);
    host->scenario = host->hal.scenario = scenario_open(host->session, &source, error);
    host->hal.pins = &host->pins;
    host->hal.bus = &host->bus;
    return host->scenario && scenario_start(host->scenario, error);
}

static bool start_program(struct host *host, const struct word_list *operands, struct error *error)
{
    g_autofree char *number = g_strdup_printf("%d", host->hal.program_fd);
    g_auto(GStrv) environment =
        g_environ_setenv(interceptor_environment(&host->interceptor), LINK_VARIABLE, number, TRUE);
    struct child_setup setup = {.argv = operands->words,
                                .environment = environment,
                                .output_fd = fileno(session_text_stream(host->session)),
                                .inherited_fd = host->hal.program_fd,
                                .enter = interceptor_enter,
                                .user = &host->interceptor};
    fflush(NULL);
    return child_start(&host->child, &setup, error);
}

/* The display stays on after a program that has ended well, so the scenario goes on. */
static void conclude(struct host *host, enum host_end end)
{
    hal_reset_judge(&host->hal.reset, true);
    remarks_on_exit(host, end);
    remarks_on_silence(host, end);
    if (end == HOST_PROGRAM_ENDED && host->child.status == 0) {
        scenario_play_out(host->scenario);
    }
    scenario_end(host->scenario);
}

static bool intercept_program(struct host *host, const struct word_list *operands,
                              struct error *error)
{
    bool started = interceptor_start(&host->interceptor, host->way, &host->names,
                                     &host->devices.files, error) &&
                   start_program(host, operands, error);
    enum host_end end = started ? host_run(host, error) : HOST_FAILED;

    interceptor_stop(&host->interceptor);
    if (end != HOST_FAILED) {
        conclude(host, end);
    }
    child_free(&host->child);
    interceptor_free(&host->interceptor);
    return end != HOST_FAILED;
}

/* Returns with the program gone, and with all that it needed taken down. */
static bool run_program(struct host *host, const struct word_list *operands, struct error *error)
{
    if (!hal_server_open(&host->hal, error)) {
        return false;
    }
    bool ok = files_create(&host->devices.files, error) && intercept_program(host, operands, error);
    devices_destroy(&host->devices);
    hal_server_close(&host->hal);
    return ok;
}

static int run(const struct options *options, struct error *error)
{
    const struct word_list *operands = &options->operands;
    struct host host = {.has_window = options->view,
                        .hal = {.has_window = options->view, .has_script = options->with != NULL}};

    bool ok = read_options(&host, error) && program_find(operands->words[0], &host.program, error);
    host.session = ok ? session_open(options, error) : NULL;
    ok = host.session && protect_inputs(&host, operands, error) && build_board(&host, error) &&
         run_program(&host, operands, error);

    int status = ok ? session_finish(host.session, error) : STATUS_ERROR;
    status = scenario_close(host.scenario, status, error);
    session_close(host.session);
    return status;
}

static const struct subcommand exec = {
    .name = "exec",
    .operands = "-- PROGRAM [ARGUMENT...]",
    .summary = "Run a Linux program, or STM32 HAL code built for this computer, against the board",
    .details = "A Linux program finds the board at /dev/i2c-1, /dev/spidev0.0 and /dev/gpiochip0,\n"
               "and time is real time. A program linked with lcdsim-hal runs on simulated time;\n"
               "without --for, --view or --with, its main loop is stopped after 60 s.\n",
    .examples = "  lcdsim exec -- i2cdetect -y 1\n"
                "  lcdsim exec --panel meter.csv --view -- python3 clock.py\n"
                "  lcdsim exec --chip pcf8553,bus=spi --wire ce=PA4,rst=PA6 --for 2s -- ./meter\n",
    .options = own_options,
    .is_source = true,
    .runs_firmware = true,
    .operand_ends_options = true,
    .min_operands = 1,
    .max_operands = -1,
    .run = run};

int main(int argc, char **argv)
{
    return command_main(&exec, argc, argv);
}
