// Exports a Verilated socket as a struct design. ../Makefile compiles it once for each design, with
// the class as SOCKET, its header as SOCKET_HEADER, and the name to export as DESIGN_SYMBOL.
#include SOCKET_HEADER

#include "design.h"

#if VM_COVERAGE
#include <string>
#include <unistd.h>
#include <verilated_cov.h>
#endif

namespace
{

#if VM_COVERAGE
// Writes the counts as the program ends, into the folder that $LCDSIM_RTL_COVERAGE names.
struct Coverage {
    ~Coverage()
    {
        if (const char *folder = getenv("LCDSIM_RTL_COVERAGE")) {
            const std::string path = std::string(folder) + "/" + std::to_string(getpid()) + ".dat";
            Verilated::defaultContextp()->coveragep()->write(path.c_str());
        }
    }
};
#endif

template <typename Port> const uint8_t *bytes(const Port &port)
{
    return reinterpret_cast<const uint8_t *>(&port);
}

void *create(bool fill, design_ports *ports)
{
    VerilatedContext *context = Verilated::defaultContextp();
    static const bool no_thread_pool = (context->threads(1), true);
    (void)no_thread_pool;
#if VM_COVERAGE
    static const Coverage coverage;
#endif
    context->randReset(fill ? 1 : 0);
    auto *top = new SOCKET(context, "");
    *ports = {&top->inputs_i,    &top->straps_i,    &top->obs_row_i,      &top->enables_o,
              &top->levels_o,    &top->osc_hz_o,    &top->por_ps_o,       &top->obs_regs_o,
              bytes(top->com_o), bytes(top->seg_o), bytes(top->obs_ram_o)};
    return top;
}

void eval(void *instance)
{
    static_cast<SOCKET *>(instance)->eval();
}

void destroy([[maybe_unused]] void *instance)
{
#if !VM_COVERAGE // The counts live in the instances, so there these stay to the end.
    auto *top = static_cast<SOCKET *>(instance);
    top->final();
    delete top;
#endif
}

#ifdef PINS_ONLY
constexpr bool observable = false;
#else
constexpr bool observable = true;
#endif

} // namespace

extern "C" __attribute__((visibility("default")))
const design DESIGN_SYMBOL = {DESIGN_VERSION, observable, create, eval, destroy};
