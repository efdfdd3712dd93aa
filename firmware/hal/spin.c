/* A timer samples the thread's registers and stack. A program that keeps coming back to states that
 * it was in before, with no HAL call between, is making no progress: it waits. One that computes
 * never does that, so how fast the PC is, or how busy, has no effect on simulated time. */
#include "firmware/hal/spin.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stddef.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#else
#define VALGRIND_DISABLE_ERROR_REPORTING
#define VALGRIND_ENABLE_ERROR_REPORTING
#define VALGRIND_MAKE_MEM_DEFINED(address, size) 0
#endif

#define NS_PER_S INT64_C(1000000000)
#define NS_PER_US INT64_C(1000)
#define FNV_PRIME UINT64_C(0x100000001B3)

/* A loop that counts while it waits never repeats a state. It is given this much processor time. */
#define PATIENCE_IN_TRANSFER_NS (NS_PER_S / 50)
#define PATIENCE_NS (5 * NS_PER_S)

enum {
    SAMPLE_SIGNAL = SIGVTALRM, /* Debuggers pass this one on without stopping. */
    SLOW_PERIOD_NS = 1000000,  /* Of processor time; the kernel rounds it up to its own tick. */
    FAST_DELAY_NS = 100000,    /* Of real time, and only while a wait is likely. */
    LEAST_WORK_NS = FAST_DELAY_NS / 2,
    REPEATS_OF_A_WAIT = 3,
    STATES = 256,
    STACK_BYTES = 32 * 1024 /* From the saved registers up. */
};

/* NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's, for the program's variables. */
extern char __data_start[], _end[];

static void (*handle_spin)(void);
static timer_t slow_timer, fast_timer;
static bool has_timers;
static const char *stack_top;

static volatile sig_atomic_t depth, called, in_transfer;

struct usage {
    int64_t processor_ns, user_ns;
    long blocks, hindrances;
};

static struct {
    const char *stack;
    int64_t since_ns; /* User time at the first sample after a HAL call. */
    struct usage last;
    uint64_t states[STATES];
    unsigned count, repeats;
} loop;

/* It reads padding and red zones, which a sanitizer or Valgrind would report. */
__attribute__((no_sanitize("address", "undefined"))) static uint64_t digest(const char *from,
                                                                            const char *to)
{
    typedef uint32_t __attribute__((may_alias)) word;
    uint64_t hash = 0;

    VALGRIND_DISABLE_ERROR_REPORTING;
    for (const char *at = from; at + sizeof(word) <= to; at += sizeof(word)) {
        hash = (hash ^ *(const word *)at) * FNV_PRIME;
    }
    VALGRIND_ENABLE_ERROR_REPORTING;
    (void)VALGRIND_MAKE_MEM_DEFINED(&hash, sizeof hash);
    return hash;
}

static uint64_t stack_digest(const char *from)
{
    return digest(from, stack_top - from < STACK_BYTES ? stack_top : from + STACK_BYTES);
}

uint64_t lcdsim_hal_memory_digest(void)
{
    return digest(__data_start, _end) ^ stack_digest(loop.stack);
}

static struct usage usage_now(void)
{
    struct timespec time;
    struct rusage counts;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    getrusage(RUSAGE_THREAD, &counts);
    return (struct usage){.processor_ns = time.tv_sec * NS_PER_S + time.tv_nsec,
                          .user_ns = counts.ru_utime.tv_sec * NS_PER_S +
                                     counts.ru_utime.tv_usec * NS_PER_US,
                          .blocks = counts.ru_nvcsw,
                          .hindrances = counts.ru_nivcsw + counts.ru_minflt};
}

/* A thread that was blocked, or never got to run, is in the same state too, and is not waiting for
 * us. A debugger stops it at every signal, so under one only the slow timer's samples count. */
static bool has_run_since(const struct usage *before, const struct usage *now)
{
    bool undisturbed = now->blocks == before->blocks && now->hindrances == before->hindrances;
    return now->processor_ns - before->processor_ns >=
           (undisturbed ? LEAST_WORK_NS : SLOW_PERIOD_NS);
}

static void sample_soon(void)
{
    if (has_timers) {
        timer_settime(fast_timer, 0, &(struct itimerspec){.it_value.tv_nsec = FAST_DELAY_NS}, NULL);
    }
}

static bool seen_before(uint64_t state)
{
    for (unsigned i = 0; i < loop.count && i < STATES; i++) {
        if (loop.states[i] == state) {
            return true;
        }
    }
    loop.states[loop.count++ % STATES] = state;
    return false;
}

/* Returns whether another sample is worth taking at once. */
static bool sample(const char *registers)
{
    struct usage now = usage_now();
    if (called) {
        called = false;
        loop.since_ns = now.user_ns;
        loop.count = loop.repeats = 0;
        return in_transfer;
    }
    if (!has_run_since(&loop.last, &now)) {
        return now.blocks == loop.last.blocks;
    }
    loop.repeats = seen_before(stack_digest(registers)) ? loop.repeats + 1 : 0;
    if (loop.repeats >= REPEATS_OF_A_WAIT ||
        now.user_ns - loop.since_ns > (in_transfer ? PATIENCE_IN_TRANSFER_NS : PATIENCE_NS)) {
        loop.stack = registers;
        loop.repeats = 0;
        handle_spin();
    }
    return true;
}

static void on_signal(int number, siginfo_t *info, void *context)
{
    (void)number;
    (void)info;
    if (depth > 0) {
        return;
    }
    depth++;
    int saved_errno = errno;
    bool again = sample(context);
    loop.last = usage_now();
    if (again) {
        sample_soon();
    }
    errno = saved_errno;
    depth--;
}

/* Timers do not pass to the child of a fork, and test frameworks fork for each test. */
static void start_timers(void)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SAMPLE_SIGNAL};
    struct timespec period = {.tv_nsec = SLOW_PERIOD_NS};

    event._sigev_un._tid = gettid();
    called = true;
    has_timers = timer_create(CLOCK_MONOTONIC, &event, &fast_timer) == 0 &&
                 timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &slow_timer) == 0 &&
                 timer_settime(slow_timer, 0, &(struct itimerspec){period, period}, NULL) == 0;
}

void lcdsim_hal_watch(void (*on_spin)(void))
{
    pthread_attr_t attributes;
    void *stack = NULL;
    size_t size = 0;

    handle_spin = on_spin;
    stack_top = __builtin_frame_address(0);
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &stack, &size);
        pthread_attr_destroy(&attributes);
        stack_top = (const char *)stack + size;
    }
    /* A callback that the handler runs may spin in its turn, so the signal stays unblocked. */
    struct sigaction action = {.sa_sigaction = on_signal,
                               .sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER};
    sigaction(SAMPLE_SIGNAL, &action, NULL);
    start_timers();
    pthread_atfork(NULL, NULL, start_timers);
}

void lcdsim_hal_expect_spin(bool expected)
{
    in_transfer = expected;
    if (expected) {
        sample_soon();
    }
}

void lcdsim_hal_enter(void)
{
    called = true;
    depth++;
}

void lcdsim_hal_leave(void)
{
    called = true;
    depth--;
}

void lcdsim_hal_run_outside(void (*code)(void *), void *argument)
{
    sig_atomic_t saved = depth;
    called = true;
    depth = 0;
    code(argument);
    depth = saved;
}
