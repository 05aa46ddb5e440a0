/*
 * Signals while the browser owns the terminal. The handlers only take note, and the screen acts.
 * They also keep curses from installing its own, which would outlive the screen.
 */
#ifndef BL_SHELL_SCREEN_SIGNALS_H
#define BL_SHELL_SCREEN_SIGNALS_H

#include <stdbool.h>

void bl_screen_signals_catch(void);

/* Once the terminal is restored: a signal that should have ended the program now does. */
void bl_screen_signals_release(void);

/* Whether Ctrl-Z was pressed since the last call. */
bool bl_screen_signals_take_stop(void);

/* Stops the program, and returns when it is continued. */
void bl_screen_signals_stop(void);

/* Between these two, a key interrupts work as Ctrl-C does. The second tells whether one did. */
void bl_screen_signals_watch_keys(void);
bool bl_screen_signals_unwatch_keys(void);

#endif
