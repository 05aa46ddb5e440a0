#include "shell/screen_signals.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/error.h"

enum { GLANCE_MICROSECONDS = 20000 };

static const int caught[] = {SIGTSTP, SIGWINCH, SIGALRM, SIGTERM, SIGHUP, SIGQUIT};

/* NOLINTNEXTLINE(*-avoid-non-const-global-variables): a signal handler can reach nothing else. */
static struct {
    struct sigaction former[BL_COUNT(caught)];
    atomic_int fatal;
    atomic_bool stop;
    atomic_bool resized;
    atomic_bool watching;
    atomic_bool gave_way;
} signals;

static void glance_at_keys(void)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    const bool wanted = signals.stop || signals.resized || poll(&input, 1, 0) > 0;
    if (wanted && atomic_exchange(&signals.watching, false)) {
        signals.gave_way = true;
        raise(SIGINT);
    }
}

static void on_signal(int number)
{
    const int saved = errno;
    if (number == SIGALRM) {
        glance_at_keys();
    } else if (number == SIGTSTP) {
        signals.stop = true;
    } else if (number == SIGWINCH) {
        signals.resized = true;
    } else {
        /* Ctrl-C's path unwinds whatever is running, and closes the screen on its way. */
        signals.fatal = number;
        raise(SIGINT);
    }
    errno = saved;
}

static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

void bl_screen_signals_catch(void)
{
    signals.fatal = 0;
    signals.stop = false;
    for (size_t i = 0; i < BL_COUNT(caught); i++) {
        sigaction(caught[i], NULL, &signals.former[i]);
        if (signals.former[i].sa_handler != SIG_IGN) {
            handle(caught[i], on_signal);
        }
    }
}

void bl_screen_signals_release(void)
{
    for (size_t i = 0; i < BL_COUNT(caught); i++) {
        sigaction(caught[i], &signals.former[i], NULL);
    }
    if (signals.fatal != 0) {
        raise(signals.fatal);
    }
}

bool bl_screen_signals_take_stop(void)
{
    return atomic_exchange(&signals.stop, false);
}

void bl_screen_signals_stop(void)
{
    handle(SIGTSTP, SIG_DFL);
    raise(SIGTSTP);
    handle(SIGTSTP, on_signal);
}

static void glance_every(suseconds_t microseconds)
{
    const struct timeval period = {.tv_usec = microseconds};
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
}

void bl_screen_signals_watch_keys(void)
{
    signals.resized = false;
    signals.gave_way = false;
    signals.watching = true;
    glance_every(GLANCE_MICROSECONDS);
}

bool bl_screen_signals_unwatch_keys(void)
{
    signals.watching = false;
    glance_every(0);
    return signals.gave_way && signals.fatal == 0;
}
