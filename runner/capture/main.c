/* lcdsim replay. A program of its own, so that only it needs libzip. */
#include "runner/capture/replay.h"
#include "runner/platform/platform.h"
#include "runner/text/quantity.h"

#include <stdlib.h>
#include <string.h>

enum { MAGIC_SIZE = 16 };

static struct word_list maps;
static const char *init, *sample_rate, *threshold;

static bool read_sample_rate(double *hz, struct error *error)
{
    if (!parse_frequency(sample_rate, hz, error)) {
        return error_locate(error, "--sample-rate", 0);
    }
    return (*hz >= 1 && *hz <= (double)LCDSIM_S) ||
           error_set(error, "--sample-rate: '%s' is not from 1 Hz to 1000 GHz",
                     EXCERPT(sample_rate));
}

static bool read_threshold(uint32_t *mv, struct error *error)
{
    if (!parse_volts(threshold, mv, error)) {
        return error_locate(error, "--threshold", 0);
    }
    return *mv > 0 || error_at(error, "--threshold", 0, "it must be above 0 V");
}

/* The map points into `lists`. */
static bool read_maps(char **lists, struct channel_map *map, struct error *error)
{
    for (int i = 0; i < maps.count; i++) {
        lists[i] = text_copy(maps.words[i]);
        if (!lists[i]) {
            return error_no_memory(error);
        }
        if (!options_split_pairs("--map", lists[i], role_names, map->names, error)) {
            return false;
        }
    }
    return true;
}

static bool open_file(struct capture *capture, const char *path, struct error *error)
{
    char magic[MAGIC_SIZE];
    struct capture_file file = {.path = path, .data = magic};

    file.size = platform_peek(path, magic, sizeof magic);
    return capture_open(capture, &file, error);
}

static int run(const struct options *options, struct error *error)
{
    struct replay_settings settings = {
        .init = init, .has_map = maps.count > 0, .has_rate = sample_rate != NULL};
    char **lists = calloc((size_t)maps.count + 1, sizeof *lists);
    struct capture capture = {0};
    int status = STATUS_ERROR;
    double hz = 0;

    if (!lists) {
        error_no_memory(error);
        return status;
    }
    if (read_maps(lists, &settings.map, error) && (!sample_rate || read_sample_rate(&hz, error)) &&
        (!threshold || read_threshold(&capture.threshold_mv, error)) &&
        open_file(&capture, options->operands.words[0], error)) {
        capture.sample_hz = sample_rate ? hz : capture.sample_hz;
        status = replay(&capture, options, &settings, error);
    }
    capture_close(&capture);
    for (int i = 0; i < maps.count; i++) {
        free(lists[i]);
    }
    free(lists);
    return status;
}

static const struct option_spec own_options[] = {
    {"--map", "PIN=CHANNEL,...",
     "Which channel is which pin, where the names do not say: scl, sda, ce, sdio (or mosi and "
     "miso), rst, clk, sync. The channel none leaves a pin out",
     .list = &maps},
    {"--init", "SCRIPT", "Run this script first: what happened before the capture began",
     .text = &init},
    {"--sample-rate", "RATE", "The analyser's sample rate, if the file lacks it or has it wrong",
     .text = &sample_rate},
    {"--threshold", "VOLTS",
     "For a capture in volts: the middle between low and high. By default it comes from SCL",
     .text = &threshold},
    {0},
};

static const struct subcommand command = {
    .name = "replay",
    .operands = "CAPTURE",
    .summary = "Show what the glass showed during a logic analyser's capture, and why",
    .details = "CAPTURE is a VCD file, a sigrok .sr file, a CSV file from a logic analyser or\n"
               "an oscilloscope, or text from an I2C or SPI decoder; - is standard input. The\n"
               "real chip's acknowledges and read data are compared with the model's. Traffic\n"
               "for other devices is ignored.\n",
    .examples = "  lcdsim replay boot.sr --panel meter.csv --explain\n"
                "  lcdsim replay digital.csv --chip pcf85162 --map 'scl=Channel 0,sda=Channel 1'\n"
                "  lcdsim replay late.vcd --init boot.lcd --expect 'text \"12.34\"'\n",
    .options = own_options,
    .is_source = true,
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};

int main(int argc, char **argv)
{
    return command_main(&command, argc, argv);
}
