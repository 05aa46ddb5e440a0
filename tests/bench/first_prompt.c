/* Usage: first_prompt RUNS TEXT COMMAND...  Prints the median seconds until TEXT or the end. */
#include <pty.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/sort.h"
#include "base/time.h"

enum { RUNS_MAX = 1000, SCREEN_BYTES = 4096 };

/* Negative if the command could not be started. */
static double time_once(const char *text, char **command)
{
    const double start = bl_clock_seconds();
    int terminal = -1;
    const pid_t child = forkpty(&terminal, NULL, NULL, NULL);
    if (child < 0) {
        return -1;
    }
    if (child == 0) {
        execvp(command[0], command);
        _exit(EXIT_FAILURE);
    }
    char screen[SCREEN_BYTES] = "";
    size_t used = 0;
    while (strstr(screen, text) == NULL) {
        const ssize_t count = read(terminal, screen + used, sizeof screen - 1 - used);
        if (count <= 0) {
            break;
        }
        used += (size_t)count;
    }
    const double seconds = bl_clock_seconds() - start;
    int status = 0;
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    close(terminal);
    return WIFEXITED(status) && WEXITSTATUS(status) != 0 ? -1 : seconds;
}

int main(int argc, char **argv)
{
    const size_t runs = argc > 3 ? strtoul(argv[1], NULL, 10) : 0;
    if (runs < 1 || runs > RUNS_MAX) {
        fputs("usage: first_prompt RUNS TEXT COMMAND...\n", stderr);
        return EXIT_FAILURE;
    }
    double seconds[RUNS_MAX];
    for (size_t run = 0; run < runs; run++) {
        seconds[run] = time_once(argv[2], argv + 3);
    }
    bl_error error;
    if (bl_sort_reals(seconds, runs, &error) != BL_OK || seconds[0] < 0) {
        fprintf(stderr, "first_prompt: %s failed\n", argv[3]);
        return EXIT_FAILURE;
    }
    printf("%.6f\n", seconds[runs / 2]);
    return EXIT_SUCCESS;
}
