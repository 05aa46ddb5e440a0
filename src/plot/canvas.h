/* A grid of terminal cells, which the prompt prints and the browser hands to curses. */
#ifndef BL_PLOT_CANVAS_H
#define BL_PLOT_CANVAS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

enum { BL_CANVAS_SIDE_MAX = 1000, BL_SERIES_INKS = 6 };

/* The dots of a braille character. */
enum { BL_DOTS_ACROSS = 2, BL_DOTS_DOWN = 4 };

/* What a cell shows; whoever displays it picks the colour. Series take BL_INK_SERIES and on. */
typedef enum {
    BL_INK_PLAIN,
    BL_INK_TITLE,
    BL_INK_FRAME,
    BL_INK_MARK,
    BL_INK_NOTE,
    BL_INK_SERIES
} bl_ink;

/* A higher layer hides a lower one, whichever is drawn first. */
typedef enum {
    BL_LAYER_BLANK,
    BL_LAYER_GUIDE,
    BL_LAYER_BAR,
    BL_LAYER_CURVE,
    BL_LAYER_SYMBOL,
    BL_LAYER_TEXT
} bl_layer;

typedef struct {
    bl_ink ink;
    bl_layer layer;
} bl_brush;

typedef struct {
    char text[15]; /* a character and its accents; empty for the right half of a wide one */
    uint8_t dots;
    bl_brush brush;
} bl_cell;

/* Rows count down from the top. */
typedef struct {
    int column;
    int row;
} bl_place;

typedef struct {
    int left;
    int top;
    int width;
    int height;
} bl_area;

typedef struct {
    int width;
    int height;
    bool ascii;
    bl_cell *cells;
} bl_canvas;

/* Gives blank cells to a canvas whose other fields are set. */
BL_MUST_CHECK bl_status bl_canvas_init(bl_canvas *canvas, bl_error *error);
void bl_canvas_release(bl_canvas *canvas);

/* NULL off the canvas, where all drawing is ignored. */
bl_cell *bl_canvas_cell(const bl_canvas *canvas, bl_place place);

/* `symbol` is one of our own characters, a column wide. */
void bl_canvas_put(bl_canvas *canvas, bl_place place, const char *symbol, bl_brush brush);

/* Adds a braille dot. `dot` counts dots, not cells. */
void bl_canvas_dot(bl_canvas *canvas, bl_place dot, bl_ink ink);

/* Writes a user's text harmlessly, cut to `room` columns. Returns the columns used. */
int bl_canvas_write(bl_canvas *canvas, bl_place place, const char *text, int room, bl_ink ink);

/* The columns that a text would take, counted no further than the widest canvas. */
int bl_canvas_measure(const bl_canvas *canvas, const char *text);

static inline int bl_clamp(int value, int least, int most)
{
    const int capped = value > most ? most : value;
    return capped < least ? least : capped;
}

#endif
