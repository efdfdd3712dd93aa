#include "model/chip/pcf85162.h"
#include "model/chip/pcf8553.h"
#include "model/chip/pcf8558.h"

static const struct chip_type *const types[] = {
    &pcf8553_type, &pcf85162_type, &pcf8576d_type, &pcf8558_type, NULL,
};

const struct chip_type *chip_type_at(int index)
{
    const struct chip_type *const *type = types;
    for (; *type && index != 0; index--) {
        type++;
    }
    return *type;
}

const struct lcdsim_type *lcdsim_type_at(int index)
{
    const struct chip_type *type = chip_type_at(index);
    return type ? &type->about : NULL;
}
